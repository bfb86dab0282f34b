import { existsSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openWatched } from './files/support.ts';
import { makeFolders } from './support/folders.ts';
import { commitAll, git } from './support/git.ts';

const marksOf = ({ root, changes }) =>
  Object.fromEntries(changes.map(({ path, mark }) => [relative(root, path), mark]));

test('marks every kind of change, and leaves the index as it is', async () => {
  const odd = '-a "b"\n猫.txt';
  const files = { '.gitignore': 'out/\n*.log', [odd]: '1', gone: '2', old: 'the same text', both: '', same: '' };
  const { root, path, write, get } = await openWatched(files);
  commitAll(root);
  for (const [text, ...checkout] of [
    ['theirs', '-b', 'other'],
    ['ours', 'main'],
  ]) {
    git(root, 'checkout', ...checkout);
    write('both', text);
    git(root, 'commit', '-am', text);
  }
  expect(() => git(root, 'merge', 'other')).toThrow();
  for (const name of [odd, 'staged', 'new/a', 'new/b.log', 'out/a']) write(name, 'x');
  rmSync(path('gone'));
  git(root, 'mv', 'old', 'renamed');
  git(root, 'add', 'staged');
  utimesSync(path('same'), 1, 1);
  const index = readFileSync(path('.git/index'));
  const [status] = await get('git');
  expect(status).toMatchObject({ root, branch: 'main', commit: git(root, 'rev-parse', 'HEAD') });
  expect(marksOf(status)).toEqual({
    [odd]: 'modified',
    gone: 'deleted',
    renamed: 'renamed',
    both: 'conflicted',
    staged: 'added',
    new: 'untracked',
    'new/b.log': 'ignored',
    out: 'ignored',
  });
  expect(status.changes).toContainEqual({ path: path('renamed'), mark: 'renamed', from: path('old') });
  expect(readFileSync(path('.git/index'))).toEqual(index);
  expect([await get('git/head', odd), await get('git/head', 'staged')]).toEqual([{ text: '1' }, {}]);
});

test('follows a terminal from no repository to an unborn, a named and a detached HEAD', async () => {
  const { root, get, write, news } = await openWatched({ 'a.txt': 'a' });
  const shown = async () => (await get('git')).map((one) => [one.branch, Boolean(one.commit), marksOf(one)['a.txt']]);
  const after = async (act, ...expected) => {
    const told = news.bodies('git').length;
    act();
    await expect.poll(shown).toEqual([expected]);
    await expect.poll(() => news.bodies('git').length).toBeGreaterThan(told);
  };
  expect(await shown()).toEqual([]);
  await after(() => git(root, 'init', '--initial-branch=main'), 'main', false, 'untracked');
  await after(() => commitAll(root), 'main', true, undefined);
  await after(() => write('a.txt', 'b'), 'main', true, 'modified');
  await after(() => git(root, 'checkout', '--detach'), undefined, true, 'modified');
});

test('a root may be below the top, a worktree, or in no repository', async () => {
  const folders = makeFolders({ 'top.txt': '', 'sub/a.txt': 'a', '../plain/a.txt': '' });
  const [sub, tree, plain] = ['project/sub', 'tree', 'plain'].map((name) => join(folders.base, name));
  commitAll(folders.root);
  git(folders.root, 'worktree', 'add', '-b', 'topic/one', tree);
  for (const name of ['top.txt', 'sub/a.txt']) folders.write(name, 'changed');
  const { get } = await openWatched({}, { folders, paths: [sub, tree, plain] });
  const shown = async () => (await get('git')).map((one) => [one.root, one.branch, marksOf(one)]);
  expect(await shown()).toEqual([
    [sub, 'main', { 'a.txt': 'modified' }],
    [tree, 'topic/one', {}],
  ]);
  expect([await get('git/head', 'a.txt'), await get('git/head', join(plain, 'a.txt'))]).toEqual([{ text: 'a' }, {}]);
  expect((await get('git/head', '../top.txt')).code).toBe('outside-workspace');

  git(folders.root, 'commit', '-am', 'More');
  await expect.poll(async () => (await shown())[0]).toEqual([sub, 'main', {}]);
  git(tree, 'reset', '--soft', 'main');
  await expect.poll(async () => (await get('git'))[1].commit).toBe(git(sub, 'rev-parse', 'HEAD'));
});

test("HEAD's text is decoded as the file is", async () => {
  const files = {
    wide: Buffer.from('\ufeffnaïve\r\n', 'utf16le'),
    old: Buffer.from('café crème\n', 'latin1'),
    bin: '\0\0\0\x01',
  };
  const { root, get } = await openWatched(files);
  commitAll(root);
  expect([await get('git/head', 'wide'), await get('git/head', 'old')]).toEqual([
    { text: 'naïve\r\n' },
    { text: 'café crème\n' },
  ]);
  expect((await get('git/head', 'bin')).code).toBe('not-text');
});

test("runs none of the programs that a repository's configuration names", async () => {
  const files = { '.gitattributes': 'a filter=one.two diff=one\nb filter=three', a: '1', b: '1' };
  const { base, root, write, get } = await openWatched(files);
  const witness = join(base, 'ran');
  commitAll(root);
  for (const key of ['core.fsmonitor', 'filter.one.two.clean', 'filter.three.process', 'diff.one.textconv'])
    git(root, 'config', key, `touch '${witness}'; false`);
  git(root, 'config', 'filter.three.required', 'true');
  for (const name of ['a', 'b']) write(name, '2');
  expect(marksOf((await get('git'))[0])).toEqual({ a: 'modified', b: 'modified' });
  expect(await get('git/head', 'a')).toEqual({ text: '1' });
  expect(existsSync(witness)).toBe(false);
  // A plain status does run them.
  expect(() => git(root, 'status')).toThrow();
  expect(existsSync(witness)).toBe(true);
});

test('with no git, there are no marks and no complaint', async () => {
  const { root, get, warnings } = await openWatched({ a: '' });
  commitAll(root);
  vi.stubEnv('PATH', root);
  onTestFinished(() => vi.unstubAllEnvs());
  expect([await get('git'), await get('git/head', 'a'), warnings]).toEqual([[], {}, []]);
});
