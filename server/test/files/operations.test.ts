import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { Trash } from '../../src/files/trash.ts';
import { makeFolders } from '../support/folders.ts';
import { openWatched } from './support.ts';

const ODD = `it's "50%" #1 猫 🙂.txt`;
const read = (path) => fs.readFileSync(path, 'utf8');

test('creates files and folders with the folders above them, and over nothing', async () => {
  const { post, path } = await openWatched({ 'a.txt': 'kept' });
  expect(await post('create', { path: `x/y/${ODD}`, kind: 'file' })).toEqual({ path: path(`x/y/${ODD}`) });
  await post('create', { path: 'x/z', kind: 'folder' });
  expect(fs.readdirSync(path('x'), { recursive: true }).sort()).toEqual(['y', `y/${ODD}`, 'z']);
  const refusal = async (path) => (await post('create', { path, kind: 'file' })).message;
  expect(await refusal('a.txt')).toBe('a.txt already exists in project.');
  expect(await refusal('a.txt/b')).toMatch(/is not a folder/);
  expect(await refusal('../beside.txt')).toMatch(/outside the workspace/);
  expect(await refusal('n'.repeat(300))).toMatch(/too long/);
  expect(read(path('a.txt'))).toBe('kept');
});

test('a move is announced once, and replaces only when told to, by way of the trash', async () => {
  const { post, get, path, news } = await openWatched({ 'src/a.txt': 'a', 'b.txt': 'b' });
  await get('file', 'src/a.txt');
  await post('move', { from: 'src', to: 'lib/core' });
  await news.event('changed', ({ changes }) => changes.some((change) => change.path === path('src')));
  expect(news.bodies('moved')).toEqual([{ from: path('src'), to: path('lib/core') }]);

  expect((await post('move', { from: 'lib', to: 'lib/core/lib' })).message).toMatch(/into itself/);
  expect((await post('move', { from: 'lib/core', to: 'lib', replace: true })).message).toMatch(/holds it/);
  expect((await post('move', { from: 'none', to: 'b.txt', replace: true })).code).toBe('not-found');
  expect((await post('move', { from: 'lib/core/a.txt', to: 'b.txt' })).code).toBe('exists');
  expect(read(path('b.txt'))).toBe('b');
  await post('move', { from: 'lib/core/a.txt', to: 'b.txt', replace: true });
  expect(read(path('b.txt'))).toBe('a');
  const [{ id }] = await get('files/trash');
  expect((await post('restore', { id })).code).toBe('exists');
  await post('restore', { id, replace: true });
  expect(read(path('b.txt'))).toBe('b');
});

test('of several moves at once to one name, one wins and no file is lost', async () => {
  const { post, root } = await openWatched({ a: 'a', b: 'b', c: 'c' });
  await Promise.all(['a', 'b', 'c'].map((from) => post('move', { from, to: 'one' })));
  expect(
    fs
      .readdirSync(root)
      .map((name) => read(join(root, name)))
      .sort(),
  ).toEqual(['a', 'b', 'c']);
});

test('a copy takes a free name', async () => {
  const { post, path } = await openWatched({ 'v1.0/a.txt': 'a' });
  const copy = async (from, to = from) => (await post('copy', { from, to })).path;
  expect([await copy('v1.0/a.txt'), await copy('v1.0/a.txt'), await copy('v1.0')]).toEqual(
    ['v1.0/a copy.txt', 'v1.0/a copy 2.txt', 'v1.0 copy'].map(path),
  );
  expect(read(path('v1.0 copy/a copy 2.txt'))).toBe('a');
  expect((await post('copy', { from: 'v1.0', to: 'v1.0/in' })).message).toMatch(/into itself/);
});

test('a link is listed, moved, copied and deleted as a link', async () => {
  const { post, get, path, base, write } = await openWatched();
  write('../far/kept.txt', 'kept');
  fs.symlinkSync('../far', path('link'));
  fs.symlinkSync('nowhere', path('broken'));
  expect(await get('folder')).toEqual([
    { name: 'link', kind: 'folder', link: '../far', real: join(base, 'far') },
    { name: 'broken', kind: 'file', link: 'nowhere' },
  ]);
  expect((await post('delete', { path: 'link/kept.txt' })).code).toBe('outside-workspace');
  expect((await post('create', { path: 'broken', kind: 'file' })).code).toBe('exists');
  await post('move', { from: 'link', to: 'moved' });
  await post('copy', { from: 'moved', to: 'copied' });
  await post('delete', { path: 'broken' });
  await post('delete', { path: 'moved', permanently: true });
  expect(fs.readdirSync(path(''))).toEqual(['copied']);
  expect(fs.readlinkSync(path('copied'))).toBe('../far');
  expect(read(join(base, 'far/kept.txt'))).toBe('kept');
});

test('files move between roots, but a root, or a folder that holds one, stays', async () => {
  const folders = makeFolders({ 'a.txt': 'a', 'packages/inner/b': '', '../other/c': '' });
  const other = join(folders.base, 'other');
  const { post } = await openWatched({}, { folders, paths: [folders.root, other, folders.path('packages/inner')] });
  await post('move', { from: 'a.txt', to: join(other, 'a.txt') });
  expect(read(join(other, 'a.txt'))).toBe('a');
  for (const path of ['', other, 'packages', 'packages/inner']) {
    expect((await post('delete', { path })).message).toMatch(/is a root/);
    expect((await post('move', { from: path, to: join(other, 'new') })).message).toMatch(/is a root/);
  }
  expect((await post('create', { path: 'packages', kind: 'file', replace: true })).message).toMatch(/is a root/);
});

const elsewhere = fs.existsSync('/dev/shm') && fs.statSync('/dev/shm').dev !== fs.statSync(tmpdir()).dev;

test.for(['one file system', 'two file systems'])(
  'on %s, a deleted folder comes back whole',
  async (where, { skip }) => {
    skip(where.startsWith('two') && !elsewhere, 'there is no second file system');
    const stateDir = fs.mkdtempSync(join(where.startsWith('two') ? '/dev/shm' : tmpdir(), 'stillpoint-'));
    onTestFinished(() => fs.rmSync(stateDir, { recursive: true }));
    const { post, get, path } = await openWatched({ 'up/tools/run.sh': 'echo' }, { stateDir });
    fs.chmodSync(path('up/tools/run.sh'), 0o750);
    fs.symlinkSync('run.sh', path('up/tools/go'));
    const entry = await post('delete', { path: 'up/tools' });
    fs.rmdirSync(path('up'));
    expect(await get('files/trash')).toEqual([{ ...entry, path: path('up/tools'), kind: 'folder' }]);
    await post('restore', { id: entry.id });
    expect(read(path('up/tools/go'))).toBe('echo');
    expect(fs.readlinkSync(path('up/tools/go'))).toBe('run.sh');
    expect(fs.statSync(path('up/tools/run.sh')).mode & 0o777).toBe(0o750);
    expect(await get('files/trash')).toEqual([]);
    expect((await post('restore', { id: entry.id })).code).toBe('not-found');
    expect((await post('restore', { id: '../..' })).code).toBe('bad-request');
  },
);

test('the trash reads its first format, erases what is old, and keeps what it cannot read', async () => {
  const { root, write, remove } = makeFolders();
  onTestFinished(remove);
  const sample = JSON.parse(read(new URL('../samples/trash-record-1.json', import.meta.url)));
  const deletedAt = Date.now() - (limits.trashDays + 1) * 86_400_000;
  const [fresh, , later] = [sample, { ...sample, deletedAt }, { version: 99, deletedAt }].map((record) => {
    const id = randomUUID();
    write(`${id}/record.json`, JSON.stringify(record));
    write(`${id}/item`, '');
    return id;
  });
  const trash = new Trash(root);
  await trash.expire();
  expect(await trash.list()).toMatchObject([{ id: fresh, path: sample.path }]);
  expect(fs.readdirSync(root).sort()).toEqual([fresh, later].sort());
});
