import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, linkSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { replaceFile } from '../../src/text/replace.ts';
import { makeFolders } from '../support/folders.ts';
import { runGateway, stillpoint } from '../support/processes.ts';
import { openTexts, raw } from './support.ts';

const isRoot = process.getuid() === 0;
const NOBODY = 65534;

/** Saves through the real command, which `wrapper` starts under some limit. */
async function saverUnder(wrapper, folders) {
  const args = [folders.root, '--port', '0', '--no-open', '--state-dir', folders.stateDir];
  const gateway = await runGateway(args, { command: [...wrapper, ...stillpoint] });
  onTestFinished(async () => {
    await gateway.stop();
    folders.remove();
  });
  const headers = {
    authorization: `Bearer ${gateway.url.searchParams.get('token')}`,
    'content-type': 'application/json',
  };
  const save = async (path, text) => {
    const init = { method: 'PUT', headers, body: JSON.stringify({ text }) };
    return (await fetch(new URL(`api/file?path=${path}`, gateway.url), init)).json();
  };
  return { save, pid: gateway.pid };
}

async function expectRefusedAndWhole(save, folder) {
  for (const name of ['alone', 'linked']) {
    expect(await save(name, 'x'.repeat(3_000_000))).toMatchObject({
      code: 'disk-full',
      message: expect.stringContaining(`${name} was not written`),
    });
    expect(readFileSync(join(folder, name), 'utf8')).toBe('original');
  }
  expect(readdirSync(folder).sort()).toEqual(['alone', 'link', 'linked']);
  await save('linked', 'short');
  expect(readFileSync(join(folder, 'link'), 'utf8')).toBe('short');
}

test('past a limit on size, a save fails and leaves the original and nothing else', async () => {
  const folders = makeFolders({ alone: 'original', linked: 'original' });
  linkSync(folders.path('linked'), folders.path('link'));
  const { save } = await saverUnder(['sh', '-c', 'ulimit -f 1024; exec "$@"', 'sh'], folders);
  await expectRefusedAndWhole(save, folders.root);
});

// The small disk is in a mount namespace of the gateway's own, and goes when it does.
const mayMount = spawnSync('unshare', ['-m', 'true']).status === 0;
test.runIf(mayMount)('on a full disk, a save fails and leaves the original and nothing else', async () => {
  const folders = makeFolders();
  const fill = 'printf original >alone; printf original >linked; ln linked link';
  const script = `mount -t tmpfs -o size=64k small "$0" && cd "$0" && ${fill} && exec "$@"`;
  const { save, pid } = await saverUnder(['unshare', '-m', 'sh', '-c', script, folders.root], folders);
  await expectRefusedAndWhole(save, `/proc/${pid}/cwd`);
});

test('a file marked read-only says so when it opens, and is not saved', async () => {
  const { read, save, path, bytes } = await openTexts({ a: 'original' });
  chmodSync(path('a'), 0o444);
  expect((await read('a')).readOnly).toBe('This file is marked read-only.');
  expect(await save('a', { text: 'x' })).toEqual({ code: 'read-only', message: 'This file is marked read-only.' });
  expect(`${bytes('a')}`).toBe('original');
});

test.runIf(isRoot)('a save replaces the file at once, and keeps its owner and special bits', async () => {
  const { save, path } = await openTexts({ a: 'original' });
  chownSync(path('a'), NOBODY, NOBODY);
  chmodSync(path('a'), 0o6751);
  const { ino } = statSync(path('a'));
  await save('a', { text: 'new' });
  expect(statSync(path('a'))).toMatchObject({ uid: NOBODY, gid: NOBODY, mode: 0o106751, size: 3 });
  expect(statSync(path('a')).ino).not.toBe(ino);
});

test.runIf(isRoot).each([
  ['a file that is another user’s', 0o777],
  ['a file in a folder that takes no new ones', 0o755],
])('%s is written in place', async (_, folderMode) => {
  const { base, root, path, remove } = makeFolders({ a: 'the original' });
  onTestFinished(remove);
  const originalsDir = join(base, 'originals');
  mkdirSync(originalsDir);
  for (const each of [base, originalsDir, path('a')]) chmodSync(each, 0o777);
  chmodSync(root, folderMode);
  process.seteuid(NOBODY);
  try {
    await replaceFile({
      path: path('a'),
      bytes: raw('new'),
      original: raw('the original'),
      originalsDir,
      check: async () => {},
    });
  } finally {
    process.seteuid(0);
  }
  expect([readFileSync(path('a'), 'utf8'), statSync(path('a')).uid]).toEqual(['new', 0]);
  expect([readdirSync(root), readdirSync(originalsDir)]).toEqual([['a'], []]);
});

test('a touch is no conflict, and a deleted file comes back only when asked', async () => {
  const { read, save, write, path, bytes } = await openTexts({ 'sub/a': 'base' });
  const { revision } = await read('sub/a');
  write('sub/a', 'base');
  expect((await save('sub/a', { text: 'base', revision })).revision).toBe(revision);
  rmSync(path('sub'), { recursive: true });
  expect((await save('sub/a', { text: 'mine', revision, create: 'never' })).code).toBe('not-found');
  await save('sub/a', { text: 'mine', revision });
  expect(`${bytes('sub/a')}`).toBe('mine');
});

test('a copy is saved with the bytes of its source, and over no file unasked', async () => {
  const { edit, save, bytes } = await openTexts({ a: raw('caf\xe9 \x81\r\nold\n'), taken: 'taken' });
  const copy = { text: 'café \ufffd\nnew\n', lineEnds: 'keep', from: 'a', readAs: 'windows-1252', create: 'only' };
  await save('b', copy);
  expect(bytes('b')).toEqual(raw('caf\xe9 \x81\r\nnew\n'));
  expect((await save('taken', copy)).code).toBe('exists');
  expect((await edit('a', (text) => text, { from: '../state' })).code).toBe('outside-workspace');
});
