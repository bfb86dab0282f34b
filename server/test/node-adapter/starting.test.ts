import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../../src/debug/transport-tcp.ts';
import { startChild } from '../../src/process/child.ts';
import { debug as throughGateway } from '../support/debugging.ts';
import { runtimes } from '../support/runtimes.ts';
import { Debugger, debug, isAlive, project } from './debugger.ts';

const TICKING = "let ticks = 0;\nsetInterval(() => {\n  ticks++; // BREAK\n}, 10);\nconsole.error('ready');\n";

async function started(command, args, cwd = undefined) {
  const child = await startChild({ command, args, cwd });
  onTestFinished(() => child.stop());
  await expect.poll(() => child.errorTail).toContain('ready');
  return child;
}

test('envFile is read, and options without effect are named', async () => {
  const d = await debug(
    { 'main.js': 'console.log(process.env.A, process.env.B);', '.env': 'A=file\nB=file' },
    {
      envFile: '.env',
      env: { B: 'own' },
      trace: true,
      port: 1,
      name: 'x',
      preLaunchTask: 'x',
      __id: 1,
      skipFiles: [],
      smartStep: true,
    },
  );
  await d.finish();
  expect(d.output('stdout')).toBe('file own\n');
  expect(d.output('console')).toMatch(/^[^"]*options "trace", "port" here[^"]*$/);
});

test('the program gets the extra certificates that the adapter starts without', async () => {
  const program = `const { readFileSync, existsSync } = require('fs');
const file = '/proc/' + process.ppid + '/environ';
const adapterHasThem = existsSync(file) && /(^|\\0)NODE_EXTRA_CA_CERTS=/.test(readFileSync(file, 'utf8'));
console.log(adapterHasThem, Object.entries(process.env).filter(([name]) => name.endsWith('EXTRA_CA_CERTS')).join());`;
  vi.stubEnv('NODE_EXTRA_CA_CERTS', '/dev/null');
  onTestFinished(() => void vi.unstubAllEnvs());
  const run = await throughGateway({ 'main.js': program }, { launch: { type: 'node', program: '${file}' } });
  await run.printed('false NODE_EXTRA_CA_CERTS,/dev/null\n');
});

test('restart launches a program that fails again, as often as it may', async () => {
  const launch = { type: 'node', program: '${file}', restart: { delay: 0, maxAttempts: 2 } };
  const run = await throughGateway(
    { 'main.js': "require('fs').appendFileSync('runs', 'x'); process.exit(2);" },
    { launch },
  );
  await expect
    .poll(() => run.sessions().map(({ phase }) => phase), { timeout: 30_000 })
    .toEqual(['ended', 'ended', 'ended']);
  expect(readFileSync(run.path('runs'), 'utf8')).toBe('xxx');
});

test('restart attaches again when the program comes back', async () => {
  const port = await freePort();
  const launch = { type: 'node', request: 'attach', address: '127.0.0.1', port, restart: { delay: 0 } };
  const run = await throughGateway({ 'main.js': TICKING }, { launch });
  for (const stop of [1, 2]) {
    const child = await started(process.execPath, [`--inspect=127.0.0.1:${port}`, 'main.js'], run.root);
    expect(await (await run.paused(stop)).value('process.pid')).toBe(`${child.pid}`);
    await child.stop();
  }
});

test('continueOnAttach runs past the first line', async () => {
  const port = await freePort();
  const launch = { type: 'node', request: 'attach', address: '127.0.0.1', port, continueOnAttach: true };
  const run = await throughGateway({ 'main.js': TICKING }, { launch });
  await started(process.execPath, [`--inspect-brk=127.0.0.1:${port}`, 'main.js'], run.root);
  expect((await run.paused()).frame.line).toBe(3);
});

test.each(['launch', 'attach'])(
  '%s: a Node without a startup snapshot stops on mapped first lines',
  async (request) => {
    const map = btoa(JSON.stringify({ version: 3, sources: ['late.ts'], mappings: ';;AAAA' }));
    const folder = project({
      'main.js': "require('./late.js');",
      'late.js': `function f() {}\n\nf();\n//# sourceMappingURL=data:application/json;base64,${map}`,
      'late.ts': 'f();',
    });
    const d = new Debugger(folder);
    const flag = '--no-node-snapshot';
    if (request === 'launch') await d.run('main.js', { runtimeArgs: [flag], breakpoints: { 'late.ts': [1] } });
    else {
      const port = await freePort();
      const args = [flag, `--inspect-brk=127.0.0.1:${port}`, 'main.js'];
      const child = await startChild({ command: process.execPath, args, cwd: folder });
      onTestFinished(() => child.stop());
      await d.ask('attach', { address: '127.0.0.1', port, continueOnAttach: true });
      await d.breakAt('late.ts', [1]);
      await d.ask('configurationDone');
    }
    expect((await d.stopped()).at).toBe('late.ts:1');
  },
);

test('a process that is not Node is never signalled', async () => {
  const child = await started('/bin/sh', ['-c', 'echo ready >&2; read line']);
  await expect(new Debugger('').ask('attach', { processId: child.pid })).rejects.toThrow(/is \w+, not Node/);
  expect(isAlive(child.pid)).toBe(true);
  await child.stop();
  await expect(new Debugger('').ask('attach', { processId: child.pid })).rejects.toThrow('does not exist');
});

for (const { name, path, lacking } of runtimes) {
  test.skipIf(lacking)(`${name} is attached to by its id, also once its inspector is open`, async () => {
    const folder = project({ 'main.js': TICKING });
    const child = await started(path, ['--inspect-port=0', 'main.js'], folder);
    for (const processId of [child.pid, `${child.pid}`]) {
      const d = new Debugger(folder);
      await d.ask('attach', { processId });
      await d.breakAt('main.js', [3]);
      await d.ask('configurationDone');
      expect((await d.stopped()).at).toBe('main.js:3');
      await d.ask('disconnect');
    }
  });

  test.skipIf(lacking)(`${name}: a server under a shell that ignores SIGTERM ends, and frees its port`, async () => {
    const server =
      "process.on('SIGTERM', () => {});\nconst server = require('net').createServer().listen(0, '127.0.0.1', () => {\n  server; // BREAK\n});";
    const launch = { type: 'node-terminal', command: `'${path}' main.js; true` };
    const run = await throughGateway({ 'main.js': server }, { launch });
    const { session, value } = await run.paused();
    const port = Number(await value('server.address().port'));
    await run.viewer.request('stillpoint/stop', {}, { sessionId: session.parentId });
    await run.ended();
    const next = createServer();
    await once(next.listen(port, '127.0.0.1'), 'listening');
    next.close();
    expect(isAlive(session.pid)).toBe(false);
  });
}
