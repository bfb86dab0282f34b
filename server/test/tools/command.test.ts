import { existsSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { makeFolders } from '../support/folders.ts';
import { openGateway } from '../support/gateway.ts';
import { descendants, survivors } from '../support/processes.ts';
import { builds, cli, configure, gate, repository } from './fixtures.ts';

function setUp(script = undefined) {
  const folders = makeFolders();
  onTestFinished(folders.remove);
  const source = repository(folders, script?.(folders));
  configure(folders, { tools: { mine: source.entry } });
  const tools = (...args) => cli(folders, ['tools', ...args]);
  const listed = async () => JSON.parse((await tools('list', '--json')).stdout).tools.find(({ id }) => id === 'mine');
  return { folders, source, tools, listed };
}

test('a tool is installed, updated to the newest commit and removed, and a gateway hears of each', async () => {
  const { folders, source, tools, listed } = setUp();
  const events = await (await openGateway({}, { folders })).connect('events');
  expect((await cli(folders, ['doctor'])).stdout).toContain(`tools install mine --state-dir ${folders.stateDir}`);
  expect(await tools('install', 'mine')).toMatchObject({ code: 0, stdout: expect.stringContaining('is installed.') });
  expect(await events.event('tools')).toEqual({ id: 'mine', installed: true });

  const version = source.commit('echo two > out');
  expect((await tools('install', 'mine')).stdout).toContain('is installed already');
  expect((await tools('update')).stdout).toBe(`mine ${version} is installed.\n`);
  expect((await tools('update', 'mine')).stdout).toContain('is up to date');
  const { path, ...tool } = await listed();
  expect(tool).toMatchObject({ state: 'installed', version });
  expect(readFileSync(path, 'utf8')).toBe('two\n');
  expect(builds(folders, 'mine')).toHaveLength(1);
  expect((await cli(folders, ['doctor'])).stdout).toContain(`mine ${version}  (${path})`);

  expect((await tools('remove', 'mine')).code).toBe(0);
  await events.event('tools', ({ installed }) => !installed);
  expect(builds(folders, 'mine')).toEqual([]);
});

test.each([
  [['install', 'mine', 'nope'], 'There is no tool named "nope". These can be installed: '],
  [['remove', '../..'], 'There is no tool named "../.."'],
  [['install'], 'Use it as: stillpoint tools list'],
  [['frobnicate'], 'Use it as: stillpoint tools list'],
  [['remove', 'mine'], 'mine was not installed by Stillpoint'],
  [['update', 'mine'], 'Use "install" first'],
])('tools %j fails, says why and changes nothing', async (args, message) => {
  const { folders, tools } = setUp();
  expect(await tools(...args)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  expect(existsSync(`${folders.stateDir}/tools`)).toBe(false);
});

test("where only the system's package manager can help, its command is given", async () => {
  const { folders } = setUp();
  for (const id of ['python', 'mine']) {
    const { code, stderr } = await cli(folders, ['tools', 'install', id], { PATH: folders.base });
    expect(code).toBe(1);
    expect(stderr).toMatch(/To mend it: .* install (python|git)/);
  }
});

test('of two installs at once, the second waits and builds nothing', async () => {
  const { folders, tools } = setUp((folders) => gate(folders).script);
  const both = [tools('install', 'mine'), tools('install', 'mine')];
  await expect.poll(() => both.map(({ output }) => output.stderr).join()).toContain('Waiting for another process');
  gate(folders).open();
  const results = await Promise.all(both);
  expect(results.map(({ code }) => code)).toEqual([0, 0]);
  expect(results.filter(({ stdout }) => stdout.includes('already'))).toHaveLength(1);
  expect(builds(folders, 'mine')).toHaveLength(1);
});

test.each([
  ['SIGINT', 130, 'cancelled'],
  ['SIGKILL', null, 'failed'],
])('%s during an update leaves the working version, and no process or debris', async (signal, code, phase) => {
  const { folders, source, tools, listed } = setUp();
  await tools('install', 'mine');
  const before = builds(folders, 'mine');
  source.commit(gate(folders).script);
  const update = tools('update', 'mine');
  await expect.poll(() => update.output.stderr).toContain('waiting\n');
  const family = descendants(update.child.pid);
  update.child.kill(signal);
  expect((await update).code).toBe(code);
  await expect.poll(() => survivors(family)).toEqual([]);
  expect(readFileSync((await listed()).path, 'utf8')).toBe('one\n');
  const { http } = await openGateway({}, { folders });
  expect((await http('api/tools/installs')).body).toMatchObject([{ id: 'mine', phase }]);
  await expect.poll(() => builds(folders, 'mine')).toEqual(before);
});
