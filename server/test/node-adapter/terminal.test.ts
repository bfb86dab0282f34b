import { expect, test } from 'vitest';
import { Debugger, debug, isAlive, project } from './debugger.ts';

const inTerminal = (files, options = {}) =>
  new Debugger(project(files))
    .offerTerminal()
    .run(Object.keys(files)[0], { console: 'integratedTerminal', ...options });

test('a program reads its terminal, and only its own output shows there, in order', async () => {
  const args = ['a b', '$x', `'"`, ''];
  const d = await inTerminal(
    {
      'main.mts': [
        "import { createInterface } from 'node:readline/promises';",
        'const lines = createInterface({ input: process.stdin });',
        'for await (const name of lines) {',
        "  console.log('one'); console.error('two'); console.log('three');",
        "  console.error(JSON.stringify([process.argv.slice(2), process.env['a-b'], process.env.HOME, process.stderr.isTTY]));",
        '  process.exit(3);',
        '}',
      ],
    },
    { args, env: { 'a-b': 'c', HOME: null }, breakpoints: { 'main.mts': [4] } },
  );
  d.terminal.type('Ada\r');
  await d.stopped();
  expect((await d.locals()).name.value).toBe("'Ada'");
  expect(await d.finish('continue')).toBe(3);
  expect((await d.terminal.exited).code).toBe(3);
  expect(d.screen.split('\r\n')).toEqual(['Ada', 'one', 'two', 'three', JSON.stringify([args, 'c', null, true]), '']);
  expect(d.output()).toBe('');
});

test("a fatal error stops, and Node's report of it reaches the terminal", async () => {
  const d = await inTerminal({ 'main.mjs': "throw new Error('boom');" }, { console: 'externalTerminal' });
  expect((await d.stopped()).reason).toBe('exception');
  expect(await d.finish('continue')).toBe(1);
  await d.terminal.exited;
  expect(d.screen).toMatch(/Error: boom.*Node\.js v/s);
  expect(d.screen).not.toMatch(/debugger/i);
});

test.each([
  ['terminate', (d) => d.ask('terminate'), 143],
  ['Ctrl+C', (d) => d.terminal.type('\x03'), 130],
  ['closing the terminal', (d) => d.terminal.hangUp(), 129],
])('%s ends a paused program', async (_name, end, code) => {
  const d = await inTerminal({ 'main.js': ['debugger;', "console.log('ran on');"] }, { stopOnEntry: true });
  await d.stopped();
  const pid = Number((await d.eval('process.pid')).result);
  expect((await d.take('process')).body.systemProcessId).toBe(pid);
  await end(d);
  expect(await d.finish()).toBe(code);
  await d.terminal.exited;
  expect([isAlive(pid), d.screen.replace('^C', '')]).toEqual([false, '']);
});

test('noDebug has the terminal too', async () => {
  const d = await inTerminal(
    { 'main.js': "console.error(String(require('tty').isatty(2))); process.exitCode = 2;" },
    { noDebug: true },
  );
  expect(await d.finish()).toBe(2);
  await d.terminal.exited;
  expect(d.screen).toBe('true\r\n');
});

test.each([
  [{ runtimeExecutable: 'no-such-node' }, 'no-such-node was not found. Install it'],
  [{ runtimeArgs: ['--no-such-flag'] }, /exited with code 9 .*bad option/s],
  [{ console: 'window' }, '"console" must be one of'],
])('a launch in a terminal with %j says what is wrong', async (options, message) => {
  await expect(inTerminal({ 'main.js': '' }, options)).rejects.toThrow(message);
});

test('a client without terminals gets the output in its console', async () => {
  const d = await debug({ 'main.js': "console.log('here');" }, { console: 'integratedTerminal' });
  expect([await d.finish(), d.output()]).toEqual([0, 'here\n']);
});
