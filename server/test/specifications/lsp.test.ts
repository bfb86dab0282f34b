// What the Language Server Protocol allows a server to do, and asks of a client, beyond what real servers here need.
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { WatchedFiles } from '../../src/language/watched-files.ts';
import { openServers } from '../language/page.ts';
import { scriptedServer } from '../language/scripted.ts';
import { makeFolders } from '../support/folders.ts';
import { openGateway } from '../support/gateway.ts';

const ASKING = `export default { answers: { initialize: async (_, server) => ({
  capabilities: {}, chosen: await server.request('window/showMessageRequest', { type: 3, message: 'Which SDK?' }),
}) } };`;

test('a question that holds up the start reaches a page that was reloaded meanwhile', async () => {
  const folders = makeFolders({ 'asking.mjs': ASKING });
  const preset = { name: 'Asking', servers: { one: scriptedServer(folders.path('asking.mjs')) } };
  const { connect } = await openGateway({}, { preset, folders });
  const load = async () => {
    const page = await connect('lsp/one?page=a');
    page.send({ jsonrpc: '2.0', id: 'first', method: 'initialize', params: { capabilities: {} } });
    return [page, await page.find(({ method }) => method === 'window/showMessageRequest')];
  };
  await load();
  const [page, { id }] = await load();
  page.send({ jsonrpc: '2.0', id, result: { title: 'Newest' } });
  expect((await page.find(({ id }) => id === 'first')).result.chosen).toEqual({ title: 'Newest' });
});

test('a capability of the first answer can be withdrawn by its id, for this page and the next', async () => {
  const { lease } = await openServers({}, { scenario: { capabilities: { colorProvider: { id: 'c' } } } });
  const first = await lease('a');
  const withdrawn = { unregisterations: [{ id: 'c', method: 'textDocument/documentColor' }] };
  await first.call('client/unregisterCapability', withdrawn);
  const second = await lease('a');
  await second.state();
  for (const page of [first, second]) expect(page.heard('client/unregisterCapability')).toEqual([withdrawn]);
});

test('one id may register several methods, for the next page too', async () => {
  const { lease } = await openServers();
  const first = await lease('a');
  const registrations = ['hover', 'rename', 'definition'].map((name) => ({ id: 'r', method: `textDocument/${name}` }));
  await first.call('client/registerCapability', { registrations });
  await first.call('client/unregisterCapability', { unregisterations: registrations.slice(2) });
  const second = await lease('a');
  await second.state();
  const told = second.heard('client/registerCapability').flatMap((params) => params.registrations);
  expect(told).toEqual(registrations.slice(0, 2));
});

test("a scope in another root gets that root's settings, once they are allowed", async () => {
  const settings = (tabSize, tool) => JSON.stringify({ 'editor.tabSize': tabSize, 'one.tool': tool });
  const files = { 'a/.vscode/settings.json': settings(2), 'a/b/.vscode/settings.json': settings(8, './b') };
  const { lease, http, uri, path } = await openServers(files, { roots: ['a', 'a/b'] });
  const page = await lease('page');
  const read = async (section, ...scopes) =>
    (await page.call('workspace/configuration', { items: scopes.map((scopeUri) => ({ scopeUri, section })) })).result;
  const own = [undefined, null, uri('a/x.one'), uri('elsewhere.one'), 'untitled:1'];
  expect(await read('editor.tabSize', ...own)).toEqual([2, 2, 2, 2, 2]);
  expect(page.heard('stillpoint/withheld')).toEqual([]);

  expect(await read('editor.tabSize', uri('a/b'), uri('a/b/x.one'))).toEqual([8, 8]);
  expect(await read('one.tool', uri('a/b'))).toEqual([null]);
  const [withheld] = page.heard('stillpoint/withheld').at(-1).settings;
  expect(withheld).toMatchObject({ root: path('a/b'), section: 'one' });
  await http('api/language/approvals', { method: 'PUT', body: { digests: [withheld.digest] } });
  expect(await page.got('workspace/didChangeConfiguration')).toHaveLength(2);
  expect(await read('one.tool', uri('a/b'), uri('a'))).toEqual(['./b', null]);
});

test('without `recursive`, a folder is deleted only if it is empty', async () => {
  const { http, path } = await openGateway({ 'full/.git/HEAD': '', 'emptied/file': '' });
  symlinkSync('full', path('link'));
  const remove = async (path) =>
    (await http('api/files/delete', { method: 'POST', body: { path, recursive: false } })).body;
  expect((await remove('full')).message).toContain('full is not empty');
  for (const name of ['link', 'emptied/file', 'emptied']) await remove(name);
  expect(readdirSync(path(''))).toEqual(['full']);
});

test('refusals have the codes of the protocol', async () => {
  const { lease } = await openServers();
  const first = await lease('a');
  for (const text of ['{', '[]']) first.socket.send(text);
  for (const method of ['own/question', '$/question']) first.begin('script/send', { id: 0, method });
  await first.find(({ method }) => method === '$/question');
  const { received } = await (await lease('a')).state();
  const codes = (messages) => messages.flatMap(({ error }) => error?.code ?? []);
  expect(codes(first.messages)).toEqual([-32700, -32600]);
  expect(codes(received)).toEqual([-32803, -32601]);
});

test.each([
  [[], ['exit']],
  [
    ['initialize', 'initialized'],
    ['shutdown', 'exit'],
  ],
  [['initialize', 'initialized', 'shutdown'], ['exit']],
])('a server that has been sent %j is ended with %j', async (asked, ending) => {
  const folders = makeFolders();
  const log = folders.path('log');
  const preset = { name: 'Logging', servers: { one: scriptedServer({ log }) } };
  const client = await (await openGateway({}, { preset, folders })).connect('lsp/one');
  const before = [...asked, 'script/state'];
  for (const method of before)
    client.send({ jsonrpc: '2.0', id: method === 'initialized' ? undefined : method, method, params: {} });
  await client.find(({ id }) => id === 'script/state');
  client.socket.close();
  const methods = () => [...readFileSync(log, 'utf8').matchAll(/"method":"(.+?)"/g)].map(([, method]) => method);
  await expect.poll(() => methods().at(-1)).toBe('exit');
  expect(methods()).toEqual([...before, ...ending]);
});

test.each([
  ['**/*.{go}', ['a.go', 'b/a.go'], ['a.mod']],
  ['{**/*.{c,h},Makefile}', ['b/a.c', 'a.h', 'Makefile'], ['a.o', 'b/Makefile']],
  ['{{name}}/*.py', ['{{name}}/a.py'], ['other/a.py']],
  ['a{b,c', ['a{b,c'], ['ab']],
  ['lib/**', ['lib', 'lib/b/a.c'], ['library']],
  ['[._]rc', ['.rc', '_rc'], ['arc']],
  ['a[!0-9]b', ['a.b'], ['a1b', 'a/b']],
])('the glob %s watches %j and not %j', (globPattern, watched, others) => {
  const files = new WatchedFiles('/root', '/root');
  files.register('w', { watchers: [{ globPattern }] });
  const isWatched = (name) => files.eventsOf([{ kind: 'created', path: `/root/${name}` }]).length > 0;
  expect([...watched, ...others].filter(isWatched)).toEqual(watched);
});
