import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lineOf } from '../support/folders.ts';
import { checkout } from '../support/processes.ts';
import { json, node, openProject } from './support.ts';

const USER = '../state/config.json';
const WORKSPACE = '.stillpoint/config.json';
const adapter = { command: '${tool:node}', args: ['${tool:node-adapter}'] };
const marking = (word) => ({ command: 'sh', args: ['-c', `echo ${word} >> ran; cat > /dev/null`] });

async function approveAll({ http, overview }) {
  const digests = (await overview()).approvals.map(({ digest }) => digest);
  expect((await http('api/launch/approvals', { method: 'PUT', body: { digests } })).status).toBe(200);
}

test("a user's adapter and language work as soon as they are written", async () => {
  const { run, write, overview } = await openProject({ 'a.mine': '' });
  expect((await run(undefined, { file: 'a.mine' })).problem.code).toBe('unsupported');
  const configurations = ['one', 'two'].map((name) => node(name, { type: 'mine', args: [name, '${fileBasename}'] }));
  write(USER, json({ adapters: { mine: adapter }, languages: { mine: { extensions: ['.mine'], configurations } } }));
  expect(await overview('a.mine')).toMatchObject({ choices: [{ label: 'a.mine' }, { label: 'two' }], approvals: [] });
  expect((await run(undefined, { file: 'a.mine' })).args).toEqual(['one', 'a.mine']);
  expect((await run('two', { file: 'a.mine', source: 'file' })).args).toEqual(['two', 'a.mine']);
});

test('the sample of the first format is read whole', async () => {
  const sample = readFileSync(new URL('../samples/config-1.jsonc', import.meta.url));
  const { overview } = await openProject({ [USER]: sample, 'a.own': '' });
  expect(await overview('a.own')).toMatchObject({ problems: [], choices: [{ label: 'a.own' }] });
});

test('an override changes only the keys that it gives, and a bad entry is reported with its line', async () => {
  const config = json({
    adapters: { bad: { command: 'x', arsg: [] }, node: { launchDefaults: { env: { T_FROM: 'user' } } } },
    languages: { l: { extensions: ['.l'], server: 'ghost' } },
  });
  const { run, overview, http, path } = await openProject({ [USER]: config });
  expect((await run(undefined, { file: 'report.js' })).env).toEqual({ T_FROM: 'user' });
  expect((await overview()).problems).toEqual([
    { path: path(USER), line: lineOf(config, 'arsg'), message: expect.stringContaining('arsg') },
    { path: path(USER), line: lineOf(config, 'ghost'), message: expect.stringContaining('ghost') },
  ]);
  expect((await http(`api/file?path=${path(USER)}`)).body.text).toBe(config);
});

test("a workspace's server runs only once approved, and a change takes the approval away", async () => {
  const config = (word) => ({
    servers: { own: marking(word) },
    languages: { own: { extensions: ['.own'], server: 'own' } },
  });
  const project = await openProject({ [WORKSPACE]: config('first') });
  const { connect, read, write, overview, http } = project;
  const refusal = async () =>
    (await (await connect('lsp/own')).find(({ method }) => method === 'stillpoint/problem')).params.message;
  expect(await refusal()).toContain('needs your approval');
  expect(read('ran')).toBeUndefined();
  expect((await overview()).approvals).toMatchObject([
    { id: 'own', runs: "sh -c 'echo first >> ran; cat > /dev/null'" },
  ]);

  await approveAll(project);
  const running = await connect('lsp/own');
  await expect.poll(() => read('ran')).toBe('first\n');

  write(WORKSPACE, json(config('second')));
  const [{ digest }] = (await overview()).approvals;
  await running.closed;
  write(WORKSPACE, json(config('third')));
  expect((await http('api/launch/approvals', { method: 'PUT', body: { digests: [digest] } })).body.code).toBe(
    'changed-on-disk',
  );
  expect(await refusal()).toContain('needs your approval');
  expect(read('ran')).toBe('first\n');
});

test("a workspace's adapters and overrides wait for approval, which outlasts the gateway", async () => {
  const project = await openProject({
    [WORKSPACE]: { adapters: { own: adapter, node: { env: { T_FROM: 'workspace' } } } },
    launch: { configurations: [node('own', { type: 'own' }), node('preset')] },
  });
  expect((await project.run('own')).problem.message).toContain('needs your approval');
  expect((await (await project.connect('dap')).request('initialize', { adapterID: 'own' })).success).toBe(false);
  expect(await project.run('preset')).toMatchObject({ output: expect.stringContaining('needs your approval') });
  expect((await project.run('preset')).env).toEqual({});
  expect((await project.http('api/launch/needs?configuration=preset')).body.approvals).toMatchObject([
    { id: 'node', more: 'env: {"T_FROM":"workspace"}' },
  ]);
  await approveAll(project);
  await project.close();

  const { run } = await openProject({}, { folders: project.folders });
  expect((await run('own')).args).toEqual([]);
  expect((await run('preset')).env).toEqual({ T_FROM: 'workspace' });
});

test('what is shown for approval hides nothing', async () => {
  const { overview } = await openProject({ [WORKSPACE]: { servers: { s: { command: 'a\u202eb', args: ['\n\nc'] } } } });
  expect((await overview()).approvals[0].runs).toBe("'a\\u{202e}b' '\\u{a}\\u{a}c'");
});

test('a preset that finds its own program can be given an environment, or another program', async () => {
  const reach = () => ({ command: process.execPath, args: [`${checkout}dist/server/node-adapter.js`] });
  const { run, write } = await openProject(
    {
      [USER]: { adapters: { found: { env: { T_FROM: 'user' } } } },
      launch: { configurations: [node('app', { type: 'found' })] },
    },
    { preset: { name: 'Finds', adapters: { found: { reach } } } },
  );
  expect((await run('app')).env).toEqual({ T_FROM: 'user' });
  write(USER, json({ adapters: { found: { command: 'no-such-adapter' } } }));
  expect((await run('app')).problem.message).toContain('no-such-adapter');
});
