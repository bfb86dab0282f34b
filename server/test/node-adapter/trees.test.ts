// Process trees through the real gateway, on each supported Node.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { debug } from '../support/debugging.ts';
import { node20, runtimes } from '../support/runtimes.ts';
import { isAlive } from './debugger.ts';

const on = ({ path }, launch) => ({
  launch: { type: 'node', env: { PATH: `${dirname(path)}:${process.env.PATH}` }, ...launch },
});
const names = (run) => run.sessions().map(({ name }) => name.replace(/ \[.*/, ''));
const where = ({ frame }) => `${frame.source.name}:${frame.line}`;

for (const runtime of runtimes) {
  describe.skipIf(runtime.lacking)(runtime.name, () => {
    test('children, cluster workers and threads stop on their first lines, and print no notices', async () => {
      const run = await debug(
        {
          'main.mts': `import { exec, execSync, fork, spawnSync } from 'node:child_process';
            import cluster from 'node:cluster';
            import { once } from 'node:events';
            import { promisify } from 'node:util';
            import { Worker } from 'node:worker_threads';
            await once(fork('child.cjs', ['forked'], { execArgv: [] }), 'exit');
            console.log(JSON.stringify(await promisify(exec)('true && node child.mjs shell')));
            console.log(JSON.stringify(spawnSync('node', ['child.cjs', 'sync'], { encoding: 'utf8' }).output));
            execSync('node -p 1');
            cluster.setupPrimary({ exec: 'child.cjs', args: ['cluster'] });
            await once(cluster.fork(), 'exit');
            await once(new Worker('./child.mjs', { argv: ['thread'] }), 'exit');
            process.exitCode = 4;`,
          'child.cjs': 'console.log(process.argv[2]); // BREAK\nprocess.exit();',
          'child.mjs': 'console.log(process.argv[2]); // BREAK\n',
        },
        on(runtime, { program: '${file}' }),
      );
      const seen = [];
      for (let stop = 1; stop <= 5; stop++) {
        const paused = await run.paused(stop);
        seen.push(`${where(paused)} ${await paused.value('process.argv[2]')}`);
        expect(await paused.value('process.versions.node')).toContain(`'${runtime.major}.`);
        await paused.resume();
      }
      expect(seen).toEqual([
        "child.cjs:1 'forked'",
        "child.mjs:1 'shell'",
        "child.cjs:1 'sync'",
        "child.cjs:1 'cluster'",
        "child.mjs:1 'thread'",
      ]);
      await run.ended();
      await run.printed('exited with code 4');
      expect(names(run)).toEqual(['main.mts', 'child.cjs', 'child.mjs', 'child.cjs', 'child.cjs', 'child.mjs']);
      expect(run.viewer.output.trim().split('\n')).toEqual([
        'forked',
        '{"stdout":"shell\\n","stderr":""}',
        '[null,"sync\\n",""]',
        'cluster',
        'thread',
        'main.mts exited with code 4.',
      ]);
    });

    test('node --watch stops again after a restart', async () => {
      const text = 'console.log("round 1"); // BREAK\n';
      const run = await debug({ 'main.js': text }, on(runtime, { program: '${file}', runtimeArgs: ['--watch'] }));
      const first = await run.paused();
      await first.resume();
      await run.printed('Completed running');
      run.write('main.js', text.replace('1', '2'));
      const second = await run.paused(2);
      expect(second.session.pid).not.toBe(first.session.pid);
      await second.resume();
      await run.printed('round 2');
    });

    test('node --test stops in a test and in the code under test', async () => {
      const run = await debug(
        {
          'add.mjs': 'export function add(a, b) {\n  return a + b; // BREAK\n}',
          'a.test.mjs':
            "import test from 'node:test';\nimport { add } from './add.mjs';\ntest('adds', () => {\n  add(1, 2); // BREAK\n});",
        },
        on(runtime, { runtimeArgs: ['--test'] }),
      );
      for (const [index, place] of ['a.test.mjs:4', 'add.mjs:2'].entries()) {
        const paused = await run.paused(index + 1);
        expect(where(paused)).toBe(place);
        await paused.resume();
      }
      await run.printed('exited with code 0');
      expect([names(run).slice(1), run.viewer.output]).toEqual([
        ['a.test.mjs'],
        expect.not.stringMatching(/debugger|inspector/i),
      ]);
    });

    test('a thread or a child that is ended early, or is left running, holds nothing up', async () => {
      const run = await debug(
        {
          'main.js': `const { Worker } = require('node:worker_threads');
            const { fork } = require('node:child_process');
            new Worker('./idle.js').terminate();
            const early = fork('idle.js');
            setTimeout(() => early.kill('SIGKILL'), 90);
            const thread = new Worker('./idle.js').on('online', () => thread.unref());
            const late = fork('idle.js', { detached: true }).on('message', () => {
              late.disconnect();
              late.unref();
              new Worker('./idle.js').unref();
            });`,
          'idle.js': 'setInterval(() => {}, 1e6); process.send?.(1);',
        },
        on(runtime, { program: '${file}' }),
      );
      await run.ended();
      expect(run.viewer.output.trim()).toBe('main.js exited with code 0.');
    });
  });
}

const npm = { runtimeExecutable: 'npm', runtimeArgs: ['run', 'dev'] };
const scripts = (dev) => ({ 'package.json': JSON.stringify({ scripts: { dev } }) });

test('npm has no session; its script stops on entry and at the exception that it dies of', async () => {
  const run = await debug(
    {
      'main.mjs':
        "function unused() {}\nconst cause = process.env.NODE_OPTIONS.split(' ').pop();\nthrow new Error(cause);",
      ...scripts('node main.mjs'),
    },
    { launch: { type: 'node', ...npm, stopOnEntry: true, env: { NODE_OPTIONS: '--no-deprecation' } } },
  );
  const entry = await run.paused();
  expect(where(entry)).toBe('main.mjs:2');
  await entry.resume();
  const fatal = await run.paused(2);
  expect([where(fatal), await fatal.value('cause')]).toEqual(['main.mjs:3', "'--no-deprecation'"]);
  await fatal.resume();
  await run.printed('exited with code 1');
  expect(names(run).slice(1)).toEqual(['main.mjs']);
  expect(run.viewer.output).not.toMatch(/debugger/i);
});

test('stopping a tree ends a paused child where it stands', async () => {
  const run = await debug(
    { 'main.js': "console.log('ran' + ' on'); // BREAK", ...scripts('node main.js') },
    { launch: { type: 'node', ...npm } },
  );
  const { session } = await run.paused();
  await run.viewer.request('stillpoint/stop', {}, { sessionId: session.parentId });
  await run.ended();
  expect([isAlive(session.pid), run.viewer.output.includes('ran on')]).toEqual([false, false]);
});

test("Stop doesn't let a parent go on after its child", async () => {
  const run = await debug(
    {
      'main.js':
        "require('node:child_process').spawnSync('node', ['child.js']);\nrequire('node:fs').writeFileSync('went-on', '');",
      'child.js': 'console.log(1); // BREAK',
    },
    on(node20, { program: '${file}' }),
  );
  await run.paused();
  await run.viewer.request('stillpoint/stop', {}, { sessionId: 1 });
  expect(run.sessions().map(({ phase, problem }) => [phase, problem])).toEqual([
    ['ended', undefined],
    ['ended', undefined],
  ]);
  expect(existsSync(run.path('went-on'))).toBe(false);
});

test('autoAttachChildProcesses: false debugs the first process only, in the session itself', async () => {
  const run = await debug(
    { 'main.js': "console.log('ran', process.argv[2]); // BREAK", ...scripts('node main.js 1 && node main.js 2') },
    on(node20, { ...npm, autoAttachChildProcesses: false }),
  );
  await (await run.paused()).resume();
  await run.printed('ran 2');
  await run.ended();
  expect(run.sessions()).toHaveLength(1);
});

test('a busy child can be paused, and one that signals itself ends without a notice', async () => {
  const main =
    "globalThis.spin = true;\nconsole.log('spinning');\nwhile (spin) {}\nprocess.kill(process.pid, 'SIGINT');\nsetInterval(() => {}, 1e6);";
  const run = await debug({ 'main.js': main }, { launch: { type: 'node', runtimeArgs: ['main.js'] } });
  await run.printed('spinning');
  await run.viewer.request('pause', { threadId: 1 }, { sessionId: run.sessions()[1].id });
  const { frame, send, resume } = await run.paused();
  await send('evaluate', { expression: 'spin = false', frameId: frame.id, context: 'repl' });
  await resume();
  await run.ended();
  expect(run.viewer.output).not.toMatch(/debugger/i);
  await run.printed('exited with code 130');
});

test('stopOnEntry in a child passes the functions that a CommonJS file begins with', async () => {
  const launch = { type: 'node', runtimeArgs: ['main.js'], stopOnEntry: true };
  const run = await debug({ 'main.js': 'function f() {\n  return 1;\n}\nlet a = 1;\nf();' }, { launch });
  expect(where(await run.paused())).toBe('main.js:4');
});

test.each(['process.exit(3)', 'clearInterval(timer), (process.exitCode = 3)'])(
  'a paused thread lets its program end by %s',
  async (end) => {
    const main = `new (require('node:worker_threads').Worker)('debugger', { eval: true }).unref();
    const timer = setInterval(() => require('node:fs').existsSync('done') && (${end}), 10);`;
    const run = await debug({ 'main.js': main }, { launch: { type: 'node', program: '${file}' } });
    await run.paused();
    run.write('done', '');
    await run.ended();
    await run.printed('exited with code 3');
  },
);
