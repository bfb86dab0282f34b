import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { adapterSchema } from '#shared/presets.ts';
import { validate } from '#shared/validate.ts';
import { freePort } from '../../src/debug/transport-tcp.ts';
import { debug } from '../support/debugging.ts';
import { makeFolders } from '../support/folders.ts';
import { survivors } from '../support/processes.ts';
import { lacking } from '../support/toolchains.ts';

afterEach(() => vi.unstubAllEnvs());

const echo = fileURLToPath(new URL('../support/echo-adapter.js', import.meta.url));
const command = process.execPath;
const printing = { command, args: [echo, '--port=0'], portPattern: 'Ready on port (\\d+)' };

const on = (entry, launch = {}) =>
  debug({ 'a.txt': '' }, { adapters: { mine: adapterSchema.parse(entry) }, launch: { type: 'mine', ...launch } });
/** What the stand-in says that it was sent. */
const reports = ({ viewer }) => (viewer.output.match(/\{"pid".*/g) ?? []).map((line) => JSON.parse(line));

describe('an adapter given as data', () => {
  test.each([
    ['on stdio', { command, args: [echo] }],
    ['on a port that it is given', { command, args: [echo, '--port=${port}'] }],
    ['on a port that it prints', printing],
    ['in a terminal', { ...printing, terminal: true }],
  ])('runs %s, and ends with the session', async (_how, entry) => {
    const run = await on(entry, { own: '${fileBasename}' });
    expect((await run.ended()).problem).toBeUndefined();
    await run.printed('"own":"a.txt"');
    expect(survivors(reports(run))).toEqual([]);
  });

  test('that is a server is connected to, and left running', async () => {
    const port = await freePort();
    const server = spawn(command, [echo, `--port=${port}`]);
    onTestFinished(() => void server.kill());
    await once(server.stdout, 'data');
    const run = await on({ port });
    expect((await run.ended()).problem).toBeUndefined();
    await run.printed(`"pid":${server.pid}`);
    expect(survivors([server])).toHaveLength(1);
  });

  test("serves a child session over a new connection, and outlives the child's end", async () => {
    const run = await on(printing, { child: { name: 'child' } });
    await expect.poll(() => run.sessions().map(({ phase }) => phase)).toEqual(['running', 'ended']);
    await run.printed('{"name":"child","request"');
    const [parent, child] = reports(run);
    expect(child.pid).toBe(parent.pid);
    expect(survivors([parent])).toHaveLength(1);
  });

  test('that fails says how', async () => {
    const problem = async (entry, launch = {}) => (await (await on(entry, launch)).ended()).problem;
    const port = await freePort();
    expect((await problem({ port })).message).toBe(
      `mine could not be reached at 127.0.0.1:${port}: nothing is listening there.`,
    );
    expect(await problem({ ...printing, args: ['-e', 'console.error("no licence"); process.exit(2)'] })).toMatchObject({
      message: 'mine exited with code 2 before it listened on a port.',
      detail: 'no licence',
    });
    expect((await problem(printing, { crash: true })).message).toBe(
      'mine exited with code 3 in the middle of the session.',
    );
  });

  test('can be stopped before it listens', async () => {
    const run = await on({
      command,
      args: ['-e', 'console.log(process.pid, "waits"); setInterval(() => {}, 1e3)', '${port}'],
    });
    await run.printed('waits');
    await run.viewer.request('stillpoint/stop');
    expect((await run.ended()).problem).toBeUndefined();
    expect(survivors([{ pid: Number.parseInt(run.viewer.output, 10) }])).toEqual([]);
  });

  test.each([
    [{ args: [] }, 'needs a "command" or a "port"'],
    [{ command, portPattern: 'port \\d+' }, 'one group'],
    [{ command, portPattern: '(' }, 'one group'],
    [{ port: 70_000 }, 'port: Too big'],
  ])('is refused as %j', (entry, cause) => {
    expect(() => validate(adapterSchema, entry, 'The adapter')).toThrow(cause);
  });
});

describe('a stand-in', () => {
  function onPath(name, files) {
    const folders = makeFolders({ ...files, [`bin/${name}`]: `#!/bin/sh\nexec '${command}' '${echo}' "$@"\n` });
    chmodSync(folders.path(`bin/${name}`), 0o755);
    vi.stubEnv('PATH', `${folders.path('bin')}:${process.env.PATH}`);
    return folders;
  }

  test("for ElixirLS is started in the file's Mix project, and told to run it", async () => {
    const files = { 'app/scripts/seed.exs': '', 'app/mix.exs': '' };
    const run = await debug(files, { folders: onPath('debug_adapter.sh', files) });
    await run.printed('mix_task');
    expect(reports(run)[0]).toMatchObject({
      cwd: run.path('app'),
      launch: { task: 'run', taskArgs: [run.path('app/scripts/seed.exs')], projectDir: run.path('app') },
    });
  });

  test('for edb gets variables filled in its nested objects, and its node in a terminal', async () => {
    const runInTerminal = { cwd: '${workspaceFolder}', args: ['sh', '-c', 'echo "node with $ERL_AFLAGS in $PWD"'] };
    const launch = { type: 'erlang-edb', runInTerminal, config: { stripSourcePrefix: '${workspaceFolder}' } };
    const run = await debug({ 'a.erl': '' }, { folders: onPath('edb', { 'a.erl': '' }), launch });
    await run.printed(`node with +D in ${run.root}`);
    expect(reports(run)[0]).toMatchObject({ words: ['dap'], launch: { config: { stripSourcePrefix: run.root } } });
  });
});

test.skipIf(lacking('js-debug'))('js-debug stops in its child session, restarts, and leaves no process', async () => {
  const program = 'const answer = 42;\nconsole.log(answer); // BREAK\n';
  const run = await debug({ 'a.js': program }, { launch: { type: 'js-debug', program: '${file}' } });
  const first = await run.paused();
  expect(first.session.parentId).toBe(run.sessions()[0].id);
  const pid = Number(await first.value('process.pid'));
  await first.send('stillpoint/restart');
  const second = await run.paused(2);
  expect(survivors([{ pid }])).toEqual([]);
  expect(await second.value('answer + 1')).toBe('43');
  await second.resume();
  await run.ended();
  await run.printed('42');
  expect(run.sessions().flatMap(({ problem }) => problem ?? [])).toEqual([]);
});

test.skipIf(lacking('js-debug'))('node-terminal debugs the Node processes of a command line', async () => {
  const launch = { type: 'node-terminal', command: 'true && node a.js "a word"' };
  const run = await debug({ 'a.js': 'console.log(1); // BREAK\n' }, { launch });
  expect(await (await run.paused()).value('process.argv[2]')).toBe("'a word'");
});
