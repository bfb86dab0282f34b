import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { installedPath } from '../../src/tools/find.ts';
import { makeFolders } from '../support/folders.ts';
import { openGateway } from '../support/gateway.ts';
import { git } from '../support/git.ts';
import { builds, configure, gate, repository, writeAll } from './fixtures.ts';

async function open(options = {}) {
  const gateway = await openGateway({}, options);
  const put = (action, id = 'mine') => gateway.http(`api/tools/${action}`, { method: 'PUT', body: { id } });
  const latest = async () => (await gateway.http('api/tools/installs')).body[0];
  const ended = async () => {
    await expect.poll(async () => (await latest()).phase).not.toBe('running');
    return latest();
  };
  const run = async (action, id = 'mine') => {
    expect(await put(action, id)).toMatchObject({ status: 200 });
    return ended();
  };
  const log = async () => (await gateway.http('api/tools/log?id=mine')).body.text;
  const content = (id = 'mine') => readFileSync(installedPath(gateway, id), 'utf8');
  return { ...gateway, put, latest, ended, run, log, content };
}

test.each([
  ['echo half > out; echo no compiler >&2; exit 3', {}, 'Building failed: sh exited with code 3', 'no compiler'],
  ['true', {}, 'without making the file out', undefined],
  ['true', { ref: 'absent' }, 'no branch, tag or commit named "absent"', undefined],
  ['true', { build: ['no-such-builder'] }, 'no-such-builder was not found', undefined],
])('a failure leaves the working version: %s %j', async (script, change, message, detail) => {
  const tools = await open();
  const source = repository(tools);
  configure(tools, { tools: { mine: source.entry } });
  await tools.run('install');
  source.commit(script);
  configure(tools, { tools: { mine: { ...source.entry, ...change } } });
  const { phase, problem } = await tools.run('update');
  expect([phase, problem.detail]).toEqual(['failed', detail]);
  expect(problem.message).toContain(message);
  expect(problem.message).toContain('stays in use');
  expect(tools.content()).toBe('one\n');
  expect(builds(tools, 'mine')).toHaveLength(1);
});

test('a ref is a tag, a branch or a commit, and a version in use outlasts its update and removal', async () => {
  const tools = await open();
  const source = repository(tools);
  git(source.folder, 'tag', 'v1');
  const second = source.commit('echo two > out');
  git(source.folder, 'checkout', '-b', 'next/one');
  source.commit('echo three > out');
  git(source.folder, 'checkout', 'main');
  const paths = [];
  for (const ref of ['v1', second, 'next/one']) {
    configure(tools, { tools: { mine: { ...source.entry, ref } } });
    await tools.run('install');
    paths.push(installedPath(tools, 'mine'));
  }
  expect((await tools.put('remove')).status).toBe(200);
  expect(installedPath(tools, 'mine')).toBeUndefined();
  expect(paths.map((path) => readFileSync(path, 'utf8'))).toEqual(['one\n', 'two\n', 'three\n']);
});

test('a running install has a live, bounded log, excludes others and can be cancelled', async () => {
  const tools = await open();
  configure(tools, { tools: { mine: repository(tools, `seq 200000; ${gate(tools).script}`).entry } });
  await tools.put('install');
  await expect.poll(tools.log).toMatch(/^\[Only the last [\s\S]*200000\nwaiting\n$/);
  expect((await tools.log()).length).toBeLessThan(limits.installLogCharacters + 100);
  expect(await tools.latest()).toMatchObject({ phase: 'running', step: 'Building' });
  for (const action of ['install', 'remove']) expect((await tools.put(action)).body.code).toBe('wrong-state');
  await tools.put('cancel');
  expect((await tools.ended()).phase).toBe('cancelled');
  expect(builds(tools, 'mine')).toEqual([]);
});

test("a workspace's tool needs approval, and replaces a preset's in that workspace only", async () => {
  const tools = await open();
  const { entry, folder } = repository(tools);
  tools.write('.stillpoint/config.json', JSON.stringify({ tools: { mine: entry, debugpy: entry } }));
  expect((await tools.put('install')).body.message).toContain('needs your approval');
  const { approvals } = (await tools.http('api/launch')).body;
  expect(approvals[0]).toMatchObject({ kind: 'tools', id: 'mine', runs: `install from git ${folder}` });
  expect(approvals[0].more).toContain('sh build.sh');
  await tools.http('api/launch/approvals', { method: 'PUT', body: { digests: approvals.map(({ digest }) => digest) } });
  expect(await tools.run('install', 'debugpy')).toMatchObject({ name: 'debugpy', phase: 'done' });
  const stateIn = async ({ http }) => (await http('api/tools')).body.find(({ id }) => id === 'debugpy').state;
  expect(await stateIn(tools)).toBe('installed');
  expect(await stateIn(await open({ stateDir: tools.stateDir }))).toMatch(/found|missing/);
});

test.each([
  ['../up', { go: 'example.test/a', version: 'v1.0.0' }, 'an id is letters'],
  ['a', { git: '--help', file: 'out' }, 'a git URL'],
  ['a', { git: 'helper::thing', file: 'out' }, 'a git URL'],
  ['a', { git: '/source', ref: '--help', file: 'out' }, 'a branch'],
  ['a', { git: '/source', file: 'bin/../../out' }, 'a relative path'],
  ['a', { git: '/source', file: '/bin/sh' }, 'a relative path'],
  ['a', { git: '/source' }, '"file" is missing'],
  ['a', { npm: { a: '^1.0.0' }, file: 'a' }, 'an exact version'],
  ['a', { pip: { '--help': '1' }, file: 'a' }, 'names of packages'],
  ['a', { go: 'example.test/a', version: 'latest' }, 'an exact version'],
  ['a', { go: 'example.test/a', version: 'v1.0.0', build: 'make' }, 'not used with "go"'],
  ['a', {}, 'exactly one of'],
])('the entry %s %j is refused', async (id, entry, message) => {
  const tools = await open();
  configure(tools, { tools: { [id]: entry } });
  expect((await tools.http('api/launch')).body.problems[0].message).toContain(message);
  expect((await tools.put('install', id)).status).toBe(404);
  expect(existsSync(`${tools.stateDir}/tools`)).toBe(false);
});

test('the samples of format 1 are read, and a newer format is left alone', async () => {
  const folders = makeFolders();
  const sample = (name) => readFileSync(new URL(`../${name}`, import.meta.url), 'utf8');
  const entry = { go: 'example.test/greeter', version: 'v2.0.0' };
  configure(folders, { tools: { mine: entry, later: entry } });
  writeAll(`${folders.stateDir}/tools`, {
    'mine/installed.json': sample('samples/tool-installed-1.json'),
    'mine/progress.json': sample('samples/tool-progress-1.json'),
    'mine/build-0123456789ab/bin/greeter': 'hello',
    'later/installed.json': { version: 2 },
    'later/build-01/file': '',
  });
  const tools = await open({ folders });
  const listed = (await tools.http('api/tools')).body;
  expect(listed.find(({ id }) => id === 'mine')).toMatchObject({ state: 'outdated', version: '1.2.3' });
  expect(await tools.latest()).toMatchObject({ phase: 'failed', problem: { detail: 'no compiler' } });
  expect(tools.content()).toBe('hello');
  expect((await tools.put('install', 'later')).body.message).toContain('a newer Stillpoint');
  expect(builds(tools, 'later')).toEqual(['build-01']);
});
