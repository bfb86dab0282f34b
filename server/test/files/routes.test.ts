import { chmodSync, existsSync, linkSync, lstatSync, readFileSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { openTexts } from '../text/support.ts';

async function open(files) {
  const gateway = await openTexts(files);
  return { ...gateway, list: async (path) => (await gateway.http(`api/folder?${new URLSearchParams({ path })}`)).body };
}

test('a folder lists its folders first, in natural order', async () => {
  const { list } = await open({ 'f10.js': '', 'f2.js': '', 'z/a': '', '.git/HEAD': '' });
  expect((await list('')).map(({ name, kind }) => `${kind} ${name}`)).toEqual([
    'folder z',
    'file f2.js',
    'file f10.js',
  ]);
});

test('paths that leave the workspace are refused, through links too', async () => {
  const { list, read, save, base, path } = await open({ '../secret': 'kept', '../project-two/x': '' });
  symlinkSync(join(base, 'secret'), path('link'));
  symlinkSync(base, path('up'));
  symlinkSync(join(base, 'unborn'), path('dangling'));
  for (const way of ['../secret', join(base, 'secret'), 'link', 'up/secret', 'up/new', '../project-two/x']) {
    expect((await read(way)).code, way).toBe('outside-workspace');
    expect((await save(way, { text: 'x' })).code, way).toBe('outside-workspace');
  }
  expect((await save('dangling', { text: 'x' })).code).toBe('not-found');
  expect((await list('up')).code).toBe('outside-workspace');
  expect((await read('a\0b')).code).toBe('bad-request');
  expect(readFileSync(join(base, 'secret'), 'utf8')).toBe('kept');
  expect(['new', 'unborn'].filter((name) => existsSync(join(base, name)))).toEqual([]);
});

test('a file outside becomes readable, and never writable, once a frame points to it', async () => {
  const {
    read,
    save,
    join: joinDebugging,
  } = await open({ 'main.js': "require('../lib.js');", '../lib.js': 'debugger;', '../other.js': '' });
  expect((await read('../lib.js')).code).toBe('outside-workspace');
  const viewer = await joinDebugging();
  await viewer.request('stillpoint/start', { file: 'main.js' });
  await viewer.stop(1);
  expect(await read('../lib.js')).toMatchObject({ text: 'debugger;', readOnly: 'This file is outside the workspace.' });
  expect((await save('../lib.js', { text: '' })).code).toBe('read-only');
  expect((await read('../other.js')).code).toBe('outside-workspace');
});

test('a save keeps the mode and both kinds of link', async () => {
  const { read, save, path } = await open({ 'run.sh': 'old', 'shared.txt': 'old' });
  chmodSync(path('run.sh'), 0o750);
  symlinkSync('run.sh', path('soft'));
  linkSync(path('shared.txt'), path('hard'));
  expect((await read('soft')).path).toBe(path('run.sh'));
  await save('soft', { text: 'new' });
  await save('hard', { text: 'new' });
  expect([readFileSync(path('run.sh'), 'utf8'), readFileSync(path('shared.txt'), 'utf8')]).toEqual(['new', 'new']);
  expect(statSync(path('run.sh')).mode & 0o777).toBe(0o750);
  expect(lstatSync(path('soft')).isSymbolicLink()).toBe(true);
});

test('of two saves of one revision, one is refused', async () => {
  const { read, save } = await open({ a: 'base' });
  const { revision } = await read('a');
  const results = await Promise.all(['one', 'two'].map((text) => save('a', { text, revision })));
  expect(results.map(({ code }) => code).sort()).toEqual(['changed-on-disk', undefined]);
});

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16 LE', utf16],
  ['UTF-16 BE', (text) => utf16(text).swap16()],
])('%s is read and written back as it was', async (_, bytes) => {
  const { read, save, path } = await open({ a: bytes('é😀\r\n') });
  expect((await read('a')).text).toBe('é😀\r\n');
  await save('a', { text: 'ü😀\r\n' });
  expect(readFileSync(path('a'))).toEqual(bytes('ü😀\r\n'));
});

test('what cannot be opened says why', async () => {
  const { read, save, path } = await open({ big: 'x', 'folder/a': '' });
  truncateSync(path('big'), limits.fileBytes + 1);
  expect((await read('big')).message).toContain('up to 50 MiB');
  expect((await read('folder')).message).toBe('folder is not an ordinary file.');
  expect((await read('gone.js')).message).toBe('gone.js does not exist.');
  expect((await save('a', { text: 5 })).message).toContain('text:');
});
