import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { TOKEN } from '../support/gateway.ts';
import { openWatched } from './support.ts';

test('an upload keeps its bytes whatever its type, and replaces only when told to', async () => {
  const { raw, get, post, path, http } = await openWatched();
  const upload = async (query, body) =>
    (await raw('upload', query, { method: 'PUT', body, headers: { 'content-type': 'application/json' } })).json();
  const bytes = randomBytes(3_000_000);
  expect(await upload({ path: 'in/a.bin' }, bytes)).toEqual({ path: path('in/a.bin') });
  expect((await upload({ path: 'in/a.bin' }, bytes.subarray(1))).code).toBe('exists');
  expect(fs.readFileSync(path('in/a.bin')).equals(bytes)).toBe(true);
  expect(await post('existing', { paths: ['in/a.bin', 'in/b.bin'] })).toEqual(['in/a.bin']);

  fs.chmodSync(path('in/a.bin'), 0o755);
  await upload({ path: 'in/a.bin', replace: true }, '');
  expect(fs.statSync(path('in/a.bin'))).toMatchObject({ size: 0, mode: 0o100755 });
  expect(await get('files/trash')).toMatchObject([{ path: path('in/a.bin') }]);
  expect((await upload({ path: '../a.bin' }, '')).code).toBe('outside-workspace');
  const headers = { authorization: `Bearer ${TOKEN}`, 'content-length': limits.uploadBytes + 1 };
  expect((await http('api/files/upload?path=big', { method: 'PUT', headers, body: 1 })).body.code).toBe('too-large');
});

test('an upload that breaks off leaves the old file and nothing else', async () => {
  const { raw, get, root, path } = await openWatched({ 'a.txt': 'old' });
  const abort = new AbortController();
  const body = new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from('new')) });
  const sent = raw(
    'upload',
    { path: 'a.txt', replace: true },
    { method: 'PUT', body, duplex: 'half', signal: abort.signal },
  );
  await expect.poll(() => fs.readdirSync(root)).toHaveLength(2);
  expect(await get('folder')).toEqual([{ name: 'a.txt', kind: 'file' }]);
  abort.abort();
  await expect(sent).rejects.toThrow();
  await expect.poll(() => fs.readdirSync(root)).toEqual(['a.txt']);
  expect(fs.readFileSync(path('a.txt'), 'utf8')).toBe('old');
});

test('a download is an attachment that cannot run, whatever its name', async () => {
  const name = 'a";\r\n b=\'猫 🙂%.html';
  const { raw, write } = await openWatched({ [name]: '<script></script>', 'b.svg': '<svg/>' });
  const response = await raw('download', { path: name });
  expect(await response.text()).toBe('<script></script>');
  expect(response.headers.get('content-type')).toBe('application/octet-stream');
  const [, escaped] = /^attachment; filename="[\w .-]+"; filename\*=UTF-8''([%\w]+)$/.exec(
    response.headers.get('content-disposition'),
  );
  expect(decodeURIComponent(escaped)).toBe(name);
  expect(Object.fromEntries((await raw('download', { path: 'b.svg' })).headers)).toMatchObject({
    'content-type': 'image/svg+xml',
    'content-disposition': expect.stringMatching(/^attachment/),
    'content-security-policy': expect.stringMatching(/^sandbox; default-src 'none'/),
    'x-content-type-options': 'nosniff',
  });
  expect((await raw('download', { path: write('../beside', '') })).status).toBe(403);
  expect((await raw('downloadable', { path: 'none' })).status).toBe(404);
});

test('a folder downloads as a zip file, with links as links', async () => {
  const big = Buffer.concat([randomBytes(150_000), Buffer.alloc(150_000, 'text ')]);
  const { raw, path, write } = await openWatched({ 'd/猫.txt': 'cat', 'd/in/big': big });
  fs.mkdirSync(path('d/empty'));
  fs.utimesSync(path('d/猫.txt'), 0, 0);
  write('../beside', 'not for the zip');
  fs.symlinkSync('../../beside', path('d/link'));
  const members = unzipSync(new Uint8Array(await (await raw('download', { path: 'd' })).arrayBuffer()));
  expect(Object.keys(members).sort()).toEqual(['d/', 'd/empty/', 'd/in/', 'd/in/big', 'd/link', 'd/猫.txt']);
  expect(big.equals(members['d/in/big'])).toBe(true);
  expect(['d/猫.txt', 'd/link'].map((name) => Buffer.from(members[name]).toString())).toEqual(['cat', '../../beside']);
});

test('says what a file is by its content', async () => {
  const kinds = {
    '\x89PNG\r\n\x1a\n': ['PNG image', true],
    'RIFF\n\0\0\0WEBP': ['WebP image', true],
    '\x7fELF\x02': ['ELF program or library', false],
    'PK\x03\x04': ['Zip archive', false],
    '\x01\0\x02': ['Binary data', false],
  };
  const { get, write } = await openWatched();
  for (const [start, [kind, image]] of Object.entries(kinds)) {
    write('a.png', Buffer.from(start, 'latin1'));
    expect(await get('files/facts', 'a.png')).toMatchObject({ kind, image, size: start.length });
  }
});
