import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { readsTerminal } from '../../src/process/reading.ts';
import { Terminals, terminalFor } from '../../src/terminal/terminals.ts';
import { makeFolders } from '../support/folders.ts';
import { survivors } from '../support/processes.ts';

function setUp(files = {}) {
  const { root, remove } = makeFolders(files);
  const terminals = new Terminals(root);
  onTestFinished(() => terminals.close().then(remove));
  const start = async (args, more = {}) => {
    const terminal = await terminals.open(terminalFor({ args, cwd: '', ...more }));
    const seen = { terminal, output: '' };
    terminal.onOutput((text) => {
      seen.output += text;
    });
    return seen;
  };
  const run = async (args, more) => {
    const seen = await start(args, more);
    return { ...(await seen.terminal.exited), output: seen.output };
  };
  return { root, terminals, start, run };
}

test('runInTerminal keeps arguments intact, and applies the folder and the variables', async () => {
  const { root, run } = setUp({ 'a b/file': '' });
  const args = ['two words', `"double" 'single'`, '$HOME `id` $(id)', '', '*', 'a\\b;c', 'é😀', 'line\nbreak'];
  const report =
    'JSON.stringify([process.argv.slice(1), process.cwd(), process.env.ADDED, process.env.HOME, process.stdin.isTTY])';
  const { output } = await run([process.execPath, '-p', report, ...args], {
    cwd: 'a b',
    env: { ADDED: '$x "y"', HOME: null },
  });
  expect(JSON.parse(output)).toEqual([args, join(root, 'a b'), '$x "y"', null, true]);
});

test('a shell reads the arguments only when the adapter allows it', async () => {
  const { run } = setUp();
  const args = ['echo', '$WORD', '|', 'tr', 'a-z', 'A-Z'];
  expect((await run(args, { env: { WORD: 'hi' }, argsCanBeInterpretedByShell: true })).output).toBe('HI\r\n');
  expect((await run(args)).output).toBe('$WORD | tr a-z A-Z\r\n');
});

test('what cannot be started is named, and leaves no terminal', async () => {
  const { root, terminals, run } = setUp({ 'plain.txt': '' });
  await expect(run(['no-such-program'])).rejects.toThrow('The program no-such-program was not found.');
  await expect(run(['true'], { cwd: 'gone' })).rejects.toThrow(`The working folder ${root}/gone does not exist.`);
  await expect(run(['./plain.txt'])).rejects.toThrow('is not executable');
  await expect(run(['echo', 'a\0b'])).rejects.toThrow('null character');
  expect(terminals.all).toEqual([]);
});

test('no output is lost when a process prints and exits at once, or before anyone listens', async () => {
  const text = 'é😀 0123456789'.repeat(30_000);
  const { terminals, run } = setUp({ big: text, small: text.slice(0, 14_000) });
  for (let round = 0; round < 10; round++) expect((await run(['cat', 'small'])).output.length).toBe(14_000);
  expect((await run(['cat', 'big'])).output === text).toBe(true);
  const late = await terminals.open(terminalFor({ args: ['sh', '-c', 'echo early; exit 3'], cwd: '' }));
  expect(await late.exited).toEqual({ code: 3, signal: null });
  const heard = [];
  late.onOutput((piece) => heard.push(piece));
  expect(heard).toEqual(['early\r\n']);
  expect(terminals.all.map(({ title }) => title)).toEqual(['cat', 'sh']);
});

test('stopping ends the whole family, even straight after the start', async () => {
  const { start } = setUp();
  expect((await (await start(['sleep', '100'])).terminal.stop()).signal).toBe('SIGTERM');
  const seen = await start(['sh', '-c', 'trap "" HUP TERM; sleep 100 & echo $!; wait']);
  await expect.poll(() => seen.output).toMatch(/\d+\r\n/);
  await seen.terminal.stop();
  expect(survivors([{ pid: Number(seen.output) }, seen.terminal])).toEqual([]);
});

test('input that the program does not read waits without blocking, up to a limit', async () => {
  const { start } = setUp();
  const seen = await start([
    'sh',
    '-c',
    'stty raw -echo; echo ready; until [ -e go ]; do sleep 0.05; done; head -c 500000 | wc -c',
  ]);
  await expect.poll(() => seen.output).toContain('ready');
  seen.terminal.type('x'.repeat(500_000));
  expect(() => seen.terminal.type('x'.repeat(limits.terminalInputBytes))).toThrow('unread input');
  await start(['touch', 'go']);
  await seen.terminal.exited;
  expect(seen.output).toContain('500000');
});

test('the number of terminals is bounded, and finished ones make room', async () => {
  const { terminals, start } = setUp();
  const all = await Promise.all(Array.from({ length: limits.terminals }, () => start(['cat'])));
  await expect(start(['cat'])).rejects.toThrow('Close one first');
  await all[3].terminal.stop();
  await expect.poll(() => start(['cat'], { title: 'new' })).toBeDefined();
  expect(terminals.all).toHaveLength(limits.terminals);
});

test.runIf(process.platform === 'linux').each([
  ['a read in a child', ['sh', '-c', 'printf "name: "; cat; true'], true],
  ['an event loop', [process.execPath, '-e', 'process.stdin.resume(); console.log("name: ")'], true],
  ['readline', ['bash', '-c', 'read -e -p "name: "'], true],
  ['a timer', [process.execPath, '-e', 'setInterval(() => {}, 1000); console.log("name: ")'], false],
  ['a pipe', ['sh', '-c', 'printf "name: "; sleep 100 | cat'], false],
])('waiting for input is told from other waiting: %s', async (_name, args, waits) => {
  const seen = await setUp().start(args);
  await expect.poll(() => seen.output).toContain('name');
  await expect.poll(() => readsTerminal(seen.terminal.pid)).toBe(waits);
});
