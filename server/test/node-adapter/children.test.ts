// Child sessions as any client meets them: with a new adapter process for each.
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { Debugger, debug, isAlive, project } from './debugger.ts';

const FILES = {
  'main.js': [
    "const child = require('node:child_process').fork('child.js');",
    "child.on('exit', (code, signal) => console.log('child:', code ?? signal));",
  ],
  'child.js': ["const { Worker } = require('node:worker_threads');", "new Worker('./thread.js');"],
  'thread.js': "console.log('thread ran');",
};

const parent = (accepts = true) => new Debugger(project(FILES)).offerChildren(accepts).run('main.js', { type: 'node' });

async function sessionFor(owner, breakpoints) {
  const { request, configuration } = await owner.nextChild();
  const d = new Debugger(owner.folder).offerChildren();
  await d.ask('initialize', { adapterID: 'node', supportsStartDebuggingRequest: true });
  await d.ask(request, configuration);
  await d.take('initialized');
  for (const [file, lines] of Object.entries(breakpoints)) await d.breakAt(file, lines);
  await d.ask('configurationDone');
  return d;
}

test('a child and its thread stop in sessions of their own, and leaving one lets it run on', async () => {
  const root = await parent();
  const child = await sessionFor(root, { 'child.js': [1] });
  expect((await child.stopped()).at).toBe('child.js:1');
  expect((await child.move('next')).at).toBe('child.js:2');
  await child.ask('continue', { threadId: 1 });
  const thread = await sessionFor(child, { 'thread.js': [1] });
  expect((await thread.stopped()).at).toBe('thread.js:1');
  await thread.ask('disconnect');
  await thread.adapterExit;
  await child.take('terminated');
  expect([await root.finish(), root.output()]).toEqual([0, 'thread ran\nchild: 0\n']);
  await child.ask('disconnect');
  await child.adapterExit;
});

test('ending a child leaves its parent running', async () => {
  const root = await parent();
  const child = await sessionFor(root, { 'child.js': [1] });
  await child.stopped();
  await child.ask('terminate');
  expect(isAlive((await child.take('process')).body.systemProcessId)).toBe(false);
  expect([await root.finish(), root.output()]).toEqual([0, 'child: SIGTERM\n']);
});

test('a child whose session is refused runs without one', async () => {
  const root = await parent(false);
  expect([await root.finish(), root.output()]).toEqual([0, 'thread ran\nchild: 0\n']);
});

test("the port for child sessions starts nothing without a child's secret", async () => {
  const root = await parent();
  const { configuration } = await root.nextChild();
  expect(Object.keys(configuration)).toEqual(['name', '__child']);
  const { port } = configuration.__child;
  const stranger = { program: `${root.folder}/thread.js`, __child: { port, secret: 'guess' } };
  await expect(new Debugger('').ask('launch', stranger)).rejects.toThrow('not waiting for a session');
  const flood = connect(port, '127.0.0.1').on('error', () => {});
  flood.resume().write('x'.repeat(100_000));
  await new Promise((resolve) => flood.on('close', resolve));
  expect(root.output()).toBe('');
});

test('for a client without child sessions, the process under a launcher is debugged in the one session', async () => {
  const files = { 'a.js': "console.log('a');", 'package.json': JSON.stringify({ scripts: { go: 'node a.js' } }) };
  const d = await debug(files, {
    program: undefined,
    runtimeExecutable: 'npm',
    runtimeArgs: ['run', '-s', 'go'],
    breakpoints: { 'a.js': [1] },
  });
  expect((await d.stopped()).at).toBe('a.js:1');
  expect([await d.finish('continue'), d.output()]).toEqual([0, 'a\n']);
});
