import { cpSync, readdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openTexts } from './support.ts';

const draftOf = (id, page, more = {}) => ({
  version: 1,
  id,
  page,
  seq: 1,
  at: 1,
  path: '/project/a',
  text: 'text',
  revision: 'r',
  encoding: 'utf-8',
  ...more,
});

async function openDrafts(files, options) {
  const gateway = await openTexts(files, options);
  const ownDir = join(gateway.stateDir, 'workspaces', (await gateway.http('api/workspace')).body.id);
  const page = async (name, ended = []) => {
    const client = await gateway.connect('drafts');
    client.send({ type: 'join', page: name, ended });
    const ask = (message) => {
      const seen = [...client.messages];
      client.send(message);
      return client.find((reply) => !seen.includes(reply));
    };
    const claim = async (alive = []) => (await ask({ type: 'claim', alive })).drafts;
    return { client, ask, claim, put: (id, more) => ask({ type: 'put', draft: draftOf(id, name, more) }) };
  };
  return { ...gateway, ownDir, page };
}

test('a draft and its later edits outlast the gateway, privately', async () => {
  const first = await openDrafts();
  const one = await first.page('one');
  await one.put('d');
  const edits = [
    { start: 4, end: 4, text: '\nmore' },
    { start: 0, end: 1, text: 'n' },
  ];
  expect(await one.ask({ type: 'edit', id: 'd', seq: 2, edits })).toEqual({ type: 'kept', id: 'd', seq: 2 });
  expect((await one.ask({ type: 'edit', id: 'd', seq: 4, edits })).type).toBe('failed');
  expect(statSync(join(first.ownDir, 'drafts/d.jsonl')).mode & 0o777).toBe(0o600);
  await first.close();

  const { page, root } = await openDrafts({}, { folders: first.folders });
  const two = await page('two');
  expect(await two.claim()).toMatchObject([{ id: 'd', seq: 2, text: 'next\nmore', revision: 'r' }]);
  await two.ask({ type: 'drop', id: 'd' });
  expect([readdirSync(join(first.ownDir, 'drafts')), readdirSync(root)]).toEqual([[], []]);
});

test('a draft can begin from the file, if that is still the one that was edited', async () => {
  const { page, read, write } = await openDrafts({ a: '\ufeffone\r\ntwo' });
  const { path, revision, encoding } = await read('a');
  const one = await page('one');
  const edits = [{ start: 4, end: 4, text: '2 ' }];
  const begin = (id) =>
    one.ask({ type: 'begin', draft: draftOf(id, 'one', { path, revision, encoding }), edits, length: 9 });
  expect((await begin('d')).type).toBe('kept');
  write('a', 'one\nten');
  expect((await begin('late')).type).toBe('failed');
  expect(await (await page('two', ['one'])).claim()).toMatchObject([{ id: 'd', text: 'one\n2 two' }]);
});

test('a live page’s draft is not given to another, nor changed or dropped by it', async () => {
  const { page } = await openDrafts();
  const [one, two] = [await page('one'), await page('two')];
  await one.put('first', { text: 'mine' });
  await two.put('second', { text: 'yours' });
  two.client.send({ type: 'drop', id: 'first' });
  two.client.send({ type: 'offer', draft: draftOf('first', 'one', { seq: 9 }) });
  expect(await two.claim()).toEqual([]);

  // Neither socket has closed, as after a lost link.
  const three = await page('three', ['one', 'two']);
  expect(await three.claim(['two'])).toMatchObject([{ text: 'mine' }]);
  expect(await (await page('four')).claim()).toMatchObject([{ text: 'yours' }]);
});

test('of a browser’s copy and the gateway’s, the later is kept', async () => {
  const { page } = await openDrafts();
  const one = await page('one');
  for (const seq of [2, 5, 3]) await one.ask({ type: 'offer', draft: draftOf('d', 'gone', { seq, text: `${seq}` }) });
  expect(await one.claim()).toMatchObject([{ text: '5' }]);
  expect((await one.put('../escape')).message).toContain('draft.id');
});

test('drafts and texts set aside follow a rename', async () => {
  const { page, path, read, connect, http } = await openDrafts({ 'sub/a': '' });
  const news = await connect('events');
  await (await page('one')).put('d', { path: path('sub/a') });
  const body = { path: path('sub/a'), text: 'lost', title: 'On disk' };
  const { id } = (await http('api/aside', { method: 'PUT', body })).body;
  await read('sub/a');
  renameSync(path('sub'), path('moved'));
  await news.event('moved');
  expect(await (await page('two', ['one'])).claim()).toMatchObject([{ path: path('moved/a') }]);
  expect((await http(`api/aside?id=${id}`)).body).toMatchObject({ ...body, path: path('moved/a') });
});

test('format 1 opens, with a line that a crash cut short; a damaged draft is reported and left', async () => {
  const { page, ownDir, warnings, http } = await openDrafts();
  cpSync(new URL('../samples/draft-1.jsonl', import.meta.url), join(ownDir, 'drafts/sample.jsonl'));
  cpSync(new URL('../samples/aside-1.json', import.meta.url), join(ownDir, 'aside/sample.json'));
  writeFileSync(join(ownDir, 'drafts/bad.jsonl'), '{"version":');
  expect(await (await page('one')).claim()).toMatchObject([{ path: '/project/new.txt', text: 'one two\n', seq: 2 }]);
  expect(warnings).toEqual([expect.stringContaining('bad.jsonl')]);
  expect(readdirSync(join(ownDir, 'drafts'))).toContain('bad.jsonl');
  expect((await http('api/aside')).body).toMatchObject([{ id: 'sample', title: 'The text on disk' }]);
});
