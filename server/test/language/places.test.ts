import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openServers } from './page.ts';
import { scriptedServer } from './scripted.ts';

test('a file goes to the servers of its innermost root or outermost project, the main one first', async () => {
  const servers = {
    lint: scriptedServer({}, { languages: ['one'] }),
    off: scriptedServer({}, { languages: ['one'], enabled: false }),
    picky: scriptedServer({}, { languages: ['one'], rootMarkers: ['picky.toml'], requiresMarker: true }),
  };
  const files = {
    'app/mix': '',
    'app/deps/x/mix': '',
    'inner/picky.toml': '',
    'inner/.stillpoint/config.json': JSON.stringify({ languages: { one: { server: 'lint' } } }),
  };
  const { route, path, root } = await openServers(files, {
    entry: { rootMarkers: ['mix'] },
    servers,
    roots: ['', 'inner'],
  });
  const places = async (file) =>
    (await route(file)).map(({ id, folder }) => `${id} ${folder.slice(root.length)}`.trim());
  expect(await places(path('a.one'))).toEqual(['one', 'lint']);
  expect(await places(path('app/deps/x/a.ONE'))).toEqual(['one /app', 'lint']);
  expect(await places(path('inner/a.one'))).toEqual(['lint /inner', 'picky /inner']);
  expect(await places('/elsewhere/a.one')).toEqual(['one', 'lint']);
  expect(await places(path('a.unknown'))).toEqual([]);
});

test('a server starts in its folder, and keeps a library file that it pointed to', async () => {
  const library = fileURLToPath(import.meta.url);
  const scenario = { answers: { 'textDocument/definition': { uri: pathToFileURL(library).href } } };
  const entry = { languages: ['typescript'], initializationOptions: { at: '${workspaceFolder}' } };
  const { lease, route, path, uri, connect } = await openServers(
    { 'a/x': '', 'b/x': '' },
    { scenario, entry, roots: ['a', 'b'] },
  );
  const page = await lease('page', { folder: 'b' });
  expect((await page.state()).cwd).toBe(path('b'));
  expect(await page.got('initialize')).toMatchObject([
    { rootUri: uri('b'), workspaceFolders: [{ uri: uri('b') }], initializationOptions: { at: path('b') } },
  ]);
  expect(await route(library)).toContainEqual({ id: 'one', name: 'one', folder: path('a') });
  await page.ask('textDocument/definition');
  expect(await route(library)).toContainEqual({ id: 'one', name: 'one', folder: path('b') });

  const outside = await connect(`lsp/one?${new URLSearchParams({ page: 'page', folder: path('') })}`);
  await outside.closed;
  expect(outside.messages[0].params.code).toBe('outside-workspace');
});

test("settings nest and follow the user's file, and a workspace's wait for approval", async () => {
  const own = (tool) => JSON.stringify({ 'one.tool': tool, 'editor.tabSize': 3, 'unread.key': 1 });
  const entry = { settings: { one: { tool: 'safe', check: { level: 1, deep: true } } } };
  const { lease, http, write } = await openServers({ '.vscode/settings.json': own('./theirs') }, { entry });
  const page = await lease('a');
  const read = async (...sections) =>
    (await page.call('workspace/configuration', { items: sections.map((section) => ({ section })) })).result;
  const pushed = async () => (await page.got('workspace/didChangeConfiguration')).at(-1).settings.one;
  const approve = ({ digest }) => http('api/language/approvals', { method: 'PUT', body: { digests: [digest] } });

  await http('api/settings/server', { method: 'PUT', body: { key: 'one.check.level', value: 2 } });
  await expect.poll(pushed).toEqual({ tool: 'safe', check: { level: 2, deep: true } });
  expect(await read('one.tool', 'one.check.level', 'editor', 'none')).toEqual(['safe', 2, { tabSize: 3 }, null]);
  const [{ settings: withheld }] = page.heard('stillpoint/withheld');
  expect(withheld).toMatchObject([{ section: 'one', text: expect.stringContaining('./theirs') }]);
  await approve(withheld[0]);
  expect((await pushed()).tool).toBe('./theirs');

  write('.vscode/settings.json', own('./changed'));
  await expect.poll(async () => (await pushed()).tool).toBe('safe');
  const [changed] = page.heard('stillpoint/withheld').at(-1).settings;
  write('.vscode/settings.json', own('./again'));
  expect((await approve(changed)).body.code).toBe('changed-on-disk');
});

test('debug info has commands and versions for each root, and no secrets', async () => {
  const args = [
    '--token',
    'hush1',
    '--api-key=hush2',
    'https://me:hush3@localhost/',
    '${env:HOME}',
    '${workspaceFolder}',
  ];
  const servers = { own: { command: 'own-server', args, env: { A: 'hush4' } } };
  const { lease, http, path } = await openServers({ 'a/x': '', 'b/x': '' }, { servers, roots: ['a', 'b'] });
  await lease('page');
  const { text } = (await http('api/language/info')).body;
  expect(text).toContain(`Node ${process.version}`);
  for (const root of ['a', 'b'])
    expect(text).toMatch(new RegExp(`own: own-server --token .*env:HOME.* ${path(root)} `));
  expect(text).toMatch(/ one: .*scripted-server.*\(1\.2\.3\)/);
  expect(text).toMatch(/ typescript: \/.*--lsp.*\(.*\d+\.\d+/);
  expect(text).not.toContain('hush');
});
