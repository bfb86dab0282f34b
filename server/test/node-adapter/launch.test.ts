import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NoticeFilter } from '../../src/node-adapter/launch/notices.ts';
import { Debugger, debug, isAlive, project } from './debugger.ts';

test('passes arguments, folder and environment, and reports the process and its exit code', async () => {
  const d = await debug(
    {
      'main.js': [
        'const { argv, execArgv, env, pid } = process;',
        'console.log(JSON.stringify([argv.slice(2), execArgv, process.cwd(), env.ADDED, env.HOME, env.PATH, pid]));',
        "process.stderr.write('no newline, Debug');",
        'process.exit(3);',
      ],
    },
    { args: ['a b', '$x'], runtimeArgs: ['--no-warnings'], env: { ADDED: 'yes', HOME: null, PATH: '/nowhere' } },
  );
  expect(await d.finish()).toBe(3);
  const pid = (await d.take('process')).body.systemProcessId;
  expect(JSON.parse(d.output('stdout'))).toEqual([
    ['a b', '$x'],
    ['--no-warnings'],
    d.folder,
    'yes',
    null,
    '/nowhere',
    pid,
  ]);
  expect(d.output('stderr')).toBe('no newline, Debug');
});

test('a flood of output arrives whole and in order', async () => {
  const d = await debug({ 'main.js': "for (let i = 0; i < 20000; i++) console.log(i + ' 日本語 😀');" });
  await d.finish();
  expect(d.output()).toBe(Array.from({ length: 20000 }, (_, i) => `${i} 日本語 😀\n`).join(''));
});

test("the inspector's notices are removed however the stream is cut", () => {
  const url = 'ws://127.0.0.1:1/id';
  const stream = `Debugger listening on ${url}\nFor help, see: https://nodejs.org/en/docs/inspector\nDebugger attached.\nWait\nmineWaiting for the debugger to disconnect...\nDe`;
  fc.assert(
    fc.property(fc.array(fc.nat(stream.length)), (cuts) => {
      const filter = new NoticeFilter();
      const ends = [...cuts.sort((a, b) => a - b), stream.length];
      const text = ends.map((end, index) => filter.push(stream.slice(ends[index - 1] ?? 0, end))).join('');
      expect([text + filter.flush(), filter.url]).toEqual(['Wait\nmineDe', url]);
    }),
  );
});

test.each(['cjs', 'mts'])('a child and a worker of a .%s program run without waiting', async (ext) => {
  const d = await debug({
    [`main.${ext}`]: [
      "Promise.all([import('node:child_process'), import('node:worker_threads')]).then(([{ fork }, { Worker }]) =>",
      "  fork('child.cjs').on('exit', () => new Worker('./child.cjs')));",
    ],
    'child.cjs': "console.log('ran');",
  });
  expect(await d.finish()).toBe(0);
  expect(d.output()).toBe('ran\nran\n');
});

test('noDebug runs past breakpoints', async () => {
  const d = await debug(
    { 'main.tsx': ['debugger;', 'console.log(1 as number);'] },
    { noDebug: true, breakpoints: { 'main.tsx': [2] }, filters: ['uncaught'] },
  );
  expect(await d.finish()).toBe(0);
  expect(d.output()).toBe('1\n');
});

test.each([
  [{ program: undefined }, '"program" is missing'],
  [{ program: 'gone.js' }, 'gone.js does not exist'],
  [{ args: 'a b' }, '"args" must be a list of strings'],
  [{ env: { A: 1 } }, '"env" must be an object'],
  [{ cwd: '/no/such/folder' }, 'working folder /no/such/folder does not exist'],
  [{ runtimeExecutable: 'no-such-node' }, 'no-such-node was not found. Install it'],
  [{ runtimeArgs: ['--no-such-flag'] }, /exited with code 9 .*bad option/s],
])('a launch with %j says what is wrong', async (options, message) => {
  await expect(debug({ 'main.js': '' }, options)).rejects.toThrow(message);
});

test('requests that are unknown or out of turn get errors, and lines can count from 0', async () => {
  const d = new Debugger(project({ 'main.js': ['let a = 1;', 'a++;'] }));
  await d.ask('initialize', { linesStartAt1: false, columnsStartAt1: false });
  await expect(d.ask('stepBack')).rejects.toThrow('does not support');
  await expect(d.ask('next')).rejects.toThrow('No program');
  await d.ask('launch', { program: join(d.folder, 'main.js') });
  await expect(d.ask('next')).rejects.toThrow('not paused');
  await d.breakAt('main.js', [1]);
  await d.ask('configurationDone');
  expect((await d.stopped()).frames[0]).toMatchObject({ line: 1, column: 0 });
  expect((await d.locals()).a.value).toBe('1');
});

const endings = {
  terminate: (d) => d.ask('terminate').then(() => d.take('terminated')),
  disconnect: (d) => d.ask('disconnect').then(() => d.adapterExit),
  'the end of input': (d) => d.adapter.stdin.end() && d.adapterExit,
};

test.each(Object.keys(endings))('%s leaves no process, even one that ignores SIGTERM', async (ending) => {
  const d = await debug({
    'main.js': [
      "process.on('SIGTERM', () => {});",
      "const { pid } = require('node:child_process').spawn(process.execPath, ['-e', 'setInterval(() => {}, 1e9)']);",
      'debugger;',
      'setInterval(() => {}, 1e9);',
    ],
  });
  await d.stopped();
  const pids = [(await d.take('process')).body.systemProcessId, Number((await d.locals()).pid.value)];
  expect(pids.map(isAlive)).toEqual([true, true]);
  await endings[ending](d);
  expect(pids.map(isAlive)).toEqual([false, false]);
});

test('a paused program does not run on when it is ended', async () => {
  const d = await debug({ 'main.js': ['debugger;', "console.log('ran on');"] });
  await d.stopped();
  expect(await d.finish('terminate')).toBe(143);
  expect(d.output()).toBe('');
});

test('stopOnEntry finds the main file of a program that is a folder', async () => {
  const files = { 'app/package.json': '{ "main": "start.js" }', 'app/start.js': ['console.log(1);'] };
  const d = await new Debugger(project(files)).run('app', { stopOnEntry: true });
  expect(await d.stopped()).toMatchObject({ reason: 'entry', at: 'start.js:1' });
});

test('Pause stops a preload that never lets stopOnEntry reach the program', async () => {
  const files = {
    'main.js': ['console.log(1);'],
    'first.js': ["console.log('looping');", 'while (true) Math.abs(1);'],
  };
  const d = await new Debugger(project(files)).run('main.js', { stopOnEntry: true, runtimeArgs: ['-r', './first.js'] });
  await expect.poll(() => d.output()).toContain('looping');
  expect(await d.move('pause')).toMatchObject({ reason: 'pause', at: 'first.js:2' });
});
