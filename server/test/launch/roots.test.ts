import { createHash } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Workspace } from '../../src/files/workspace.ts';
import { makeFolders } from '../support/folders.ts';
import { runGateway } from '../support/processes.ts';
import { json, node, openProject, REPORT } from './support.ts';

const FILE = 'team.code-workspace';

function foldersOf(files) {
  const folders = makeFolders(Object.fromEntries(Object.entries(files).map(([name, value]) => [name, json(value)])));
  onTestFinished(folders.remove);
  return folders;
}

/** The roots `api` and `web`, through a workspace file. */
function openTeam(files, more = {}) {
  const team = { folders: [{ path: 'api' }, { path: 'web' }], ...more };
  const folders = foldersOf({ [FILE]: team, 'api/report.js': REPORT, 'web/report.js': REPORT, ...files });
  return openProject({}, { folders, paths: [folders.path(FILE)] });
}

test('roots get distinct names, repeats collapse, and a file belongs to the innermost', async () => {
  const { path } = foldersOf({ 'a/src/x': '', 'b/src/x': '', 'c/a/src/x': '' });
  symlinkSync(path('a'), path('again'));
  const workspace = await Workspace.open(...['a', 'a/src', 'b/src', 'again', 'c/a/src'].map(path));
  expect(workspace.roots.map(({ name }) => name)).toEqual(['a', 'src (a)', 'src (b)', 'src (a) 2']);
  expect(workspace.shown(path('a/src/x'))).toBe('src (a)/x');
});

test("the id is one folder's as ever, several folders' in any order, or a workspace file's", async () => {
  const { path, write } = foldersOf({ 'a/x': '', 'b/x': '', [FILE]: { folders: [{ path: 'a' }] } });
  const idOf = async (...names) => (await Workspace.open(...names.map(path))).id;
  expect(await idOf('a')).toBe(createHash('sha256').update(path('a')).digest('hex').slice(0, 16));
  expect(await idOf('a', 'b')).toBe(await idOf('b', 'a', 'b'));
  const first = await idOf(FILE);
  write(FILE, json({ folders: [{ path: 'b' }] }));
  symlinkSync(path(FILE), path('a/link.code-workspace'));
  expect(await idOf('a/link.code-workspace')).toBe(first);
  expect(new Set([first, await idOf('a'), await idOf('a', 'b')]).size).toBe(3);
});

test('a workspace file may have comments, names and URIs, and a missing folder is a warning', async () => {
  const { path, write, stateDir } = foldersOf({ 'a/x': '', 'b #1/x': '' });
  write(
    FILE,
    `{ "folders": [ // ours
      { "path": "a", "name": "first" },
      { "path": "gone" },
      { "uri": "${pathToFileURL(path('b #1'))}" },
      { "uri": "vscode-vfs://github/a/b" },
    ] }`,
  );
  const gateway = await runGateway(['--port', '0', '--no-open', '--state-dir', stateDir, path(FILE)]);
  onTestFinished(() => gateway.stop());
  const get = async (route) => (await fetch(new URL(`api/${route}${gateway.url.search}`, gateway.url))).json();
  expect((await get('workspace')).roots).toEqual([
    { name: 'first', path: path('a') },
    { name: 'b #1', path: path('b #1') },
  ]);
  await expect.poll(gateway.errors).toContain(`${FILE}:3: There is no folder at ${path('gone')}`);
  expect((await get('launch')).problems.map(({ line }) => line)).toEqual([3, 5]);
});

test.each([
  ['{\n"folders": [\n{ "path": "." } { "path": "a" }]}', ':3: This is not valid JSON: comma expected'],
  ['{"folders": [\n{ "name": "x" }]}', ':2: This folder: it needs a "path" or a "uri"'],
  ['{"folders": {}}', ':1: "folders" must be an array'],
  ['', ':1: It lists no folder'],
  ['{"folders": [{ "path": "gone" }]}', 'None of the folders'],
])('the workspace file %j is refused with its cause', async (text, cause) => {
  await expect(Workspace.open(foldersOf({ [FILE]: text }).path(FILE))).rejects.toThrow(cause);
});

test('each root runs its own configurations and tasks, and a request without a root means the first', async () => {
  const own = (word) => ({
    [`${word}/.vscode/launch.json`]: {
      configurations: [
        node('Run', {
          preLaunchTask: 'build',
          args: ['${workspaceFolder:api}', '${config:word}', '${fileWorkspaceFolder}'],
        }),
      ],
    },
    [`${word}/.vscode/tasks.json`]: { tasks: [{ label: 'build', type: 'shell', command: `echo ${word} > built` }] },
    [`${word}/.vscode/settings.json`]: { word },
    [`${word}/package.json`]: { scripts: { dev: 'node report.js' } },
  });
  const { overview, run, path, read } = await openTeam({ ...own('api'), ...own('web') });
  const file = path('web/report.js');
  expect((await overview(file)).choices.filter(({ source }) => source !== 'file')).toMatchObject([
    { source: 'launch.json', root: path('api'), id: 'Run', label: 'Run (api)' },
    { source: 'launch.json', root: path('web'), id: 'Run', label: 'Run (web)' },
    { source: 'package.json', root: path('api'), label: 'npm run dev (api)' },
    { source: 'package.json', root: path('web'), label: 'npm run dev (web)' },
  ]);
  const inWeb = await run('Run', { root: path('web'), file });
  expect(inWeb).toMatchObject({ cwd: path('web'), args: [path('api'), 'web', path('web')] });
  expect([read('api/built'), read('web/built')]).toEqual([undefined, 'web\n']);
  expect(await run('Run', { file })).toMatchObject({ cwd: path('api'), args: [path('api'), 'api', path('web')] });
  expect((await run(undefined, { file })).cwd).toBe(path('web'));
  expect((await run('Run', { root: 'other' })).problem.message).toContain('The workspace has "api", "web"');
});

test("a workspace file's compound reaches into roots, and its task runs once", async () => {
  const launch = (...more) => ({ configurations: [node('Run', { preLaunchTask: 'build' }), ...more] });
  const tasks = { tasks: [{ label: 'build', type: 'shell', command: 'echo own >> log', dependsOn: 'prepare' }] };
  const both = ['api', 'web'].map((folder) => ({ name: 'Run', folder }));
  const { start, overview, read, run } = await openTeam(
    {
      'api/.vscode/launch.json': launch(),
      'web/.vscode/launch.json': launch(node('Only'), node('Lost', { cwd: '${workspaceFolder:lost}' })),
      'api/.vscode/tasks.json': tasks,
      'web/.vscode/tasks.json': tasks,
    },
    {
      launch: {
        compounds: [
          { name: 'All', configurations: [...both, 'Only'] },
          { name: 'Vague', configurations: ['Run'] },
        ],
      },
      tasks: { tasks: [{ label: 'prepare', type: 'shell', command: 'echo shared >> log' }] },
    },
  );
  expect((await overview()).problems).toMatchObject([{ message: expect.stringContaining('Several roots have') }]);
  const { client } = await start('All', { source: 'workspace' });
  for (const name of ['Run (api)', 'Run (web)', 'Only'])
    await client.event('stillpoint/session', ({ session }) => session.name === name && session.phase === 'ended');
  expect([read('api/log'), read('web/log')]).toEqual(['shared\nown\n', 'own\n']);
  expect((await run('Lost', { root: 'web' })).problem.message).toContain('There is no root named "lost"');
});

test('an approval holds for its root alone', async () => {
  const config = { adapters: { node: { launchDefaults: { args: ['changed'] } } } };
  const { overview, http, run, path } = await openTeam({
    'api/.stillpoint/config.json': config,
    'web/.stillpoint/config.json': config,
  });
  const { approvals } = await overview();
  expect(approvals.map(({ file }) => file)).toEqual(['api/.stillpoint/config.json', 'web/.stillpoint/config.json']);
  await http('api/launch/approvals', { method: 'PUT', body: { digests: [approvals[1].digest] } });
  expect((await overview()).approvals).toEqual([approvals[0]]);
  expect((await run(undefined, { file: path('web/report.js') })).args).toEqual(['changed']);
  expect((await run(undefined, { file: path('api/report.js') })).args).toEqual([]);
});

test('a link may lead into another root, and one that leads outside says what to do', async () => {
  const { http, path } = await openTeam({ 'elsewhere/x.txt': '' });
  symlinkSync(path('web'), path('api/web'));
  symlinkSync(path('elsewhere'), path('api/out'));
  expect((await http('api/file?path=web/report.js')).body.path).toBe(path('web/report.js'));
  expect((await http('api/file?path=out/x.txt')).body).toMatchObject({
    code: 'outside-workspace',
    message: expect.stringContaining(`add ${path('elsewhere')} as a root, under "folders" in ${FILE}`),
  });
});
