import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { errorStatus } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { readSettings, usage } from '../src/cli/settings.ts';
import { frame } from '../src/process/framing.ts';
import { makeFolders } from './support/folders.ts';
import { checkout, runGateway, stillpoint } from './support/processes.ts';

const { version } = JSON.parse(readFileSync(`${checkout}package.json`, 'utf8'));

function run(args, options = {}) {
  const folders = makeFolders();
  onTestFinished(folders.remove);
  const env = { ...process.env, STILLPOINT_STATE_DIR: folders.stateDir, STILLPOINT_NO_OPEN: '1', ...options.env };
  return spawnSync(stillpoint[0], [stillpoint[1], ...args], {
    cwd: folders.root,
    encoding: 'utf8',
    timeout: 30_000,
    ...options,
    env,
  });
}

test('a flag wins over its variable, and the default is loopback with a random token', () => {
  const env = { STILLPOINT_PORT: '1', STILLPOINT_BASE_PATH: 'a/b', STILLPOINT_NO_OPEN: 'true' };
  expect(readSettings(['--port', '2'], env)).toMatchObject({
    port: 2,
    basePath: '/a/b/',
    open: false,
    host: '127.0.0.1',
  });
  expect(readSettings([], {}).token).not.toBe(readSettings([], {}).token);
});

test.each([
  [['--port', 'http'], '--port must be a number from 0 to 65535, not "http"'],
  [['--token', ''], '--token must be some text'],
  [['--base-path', '/a/../b'], '--base-path must be a plain path'],
  [['--prot', '1'], "Unknown option '--prot'"],
  [['.', '--trace', 'no/such/folder'], 'The trace cannot be written'],
  [['no-such-folder'], 'There is no folder at'],
  [['adapter', 'ruby'], 'stillpoint adapter node'],
])('%j fails with its cause', (args, message) => {
  expect(run(args)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

test('a taken port is named', async () => {
  const folders = makeFolders();
  const first = await runGateway([
    folders.root,
    '--port',
    '0',
    '--no-open',
    '--token',
    'a b',
    '--state-dir',
    folders.stateDir,
  ]);
  onTestFinished(() => first.stop().then(folders.remove));
  expect(first.url.searchParams.get('token')).toBe('a b');
  expect(run(['.', '--port', first.url.port]).stderr).toContain(`Port ${first.url.port} is taken`);
});

test('--version and --help print and exit', () => {
  expect(run(['--version']).stdout).toBe(`${version}\n`);
  expect(run(['--help']).stdout).toContain('--state-dir');
});

test('doctor lists versions, and for what is missing the remedy', () => {
  const { stdout } = run(['doctor'], { env: { PATH: '' } });
  expect(stdout).toContain(`Node.js ${process.versions.node}`);
  expect(stdout).toMatch(/TypeScript 7\.\d+\.\d+/);
  expect(stdout).toMatch(/missing +runtime: +Python was not found.*\n +To mend it: .*install python/);
});

test('adapter node speaks DAP on stdio', async () => {
  const input = frame(
    JSON.stringify({
      seq: 1,
      type: 'request',
      command: 'initialize',
      arguments: { adapterID: 'node', pathFormat: 'path' },
    }),
  );
  expect(run(['adapter', 'node'], { input }).stdout).toContain('"supportsConfigurationDoneRequest":true');
});

test('the reference names every option, limit and error code', () => {
  const reference = readFileSync(`${checkout}docs/reference.md`, 'utf8');
  const names = [...new Set(usage.match(/--[a-z-]+/g)), ...Object.keys(limits), ...Object.keys(errorStatus)];
  expect(names.filter((name) => !reference.includes(`\`${name}`))).toEqual([]);
});
