import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { descendants, survivors } from '../support/processes.ts';
import { lacking } from '../support/toolchains.ts';
import { record, startRecord, stopsOf, textOf } from './support.ts';

const OUT = ['--out', 'run.stillpoint'];
const loop = `let total = 0;
for (let i = 1; i <= 4; i++) {
  total += i;
}
console.log('total', total);
if (total < 0) {
  console.log('never');
}
`;

test('it records every step, and passes on arguments, input, output and the exit code', async () => {
  const program = `const input = require('node:fs').readFileSync(0, 'utf8');
const password = 'hunter' + '2222';
console.log(input, process.argv.slice(2).join('|'));
console.error('to stderr');
process.exitCode = 3;
`;
  const run = await record({ 'a.js': program }, ['a.js', ...OUT, '--', '--out', 'two words', '${file}'], {
    input: 'typed',
  });
  expect(run.stdout).toBe('typed --out|two words|${file}\n');
  expect(run.stderr).toMatch(
    /^to stderr\nstillpoint: Recorded \d+ stops in run.stillpoint .* code 3\. Left out as secrets: password .*\n$/,
  );
  expect(run.code).toBe(3);
  const stops = stopsOf(await run.read());
  expect([...new Set(stops.map(({ line }) => line))].slice(0, 5)).toEqual([1, 2, 3, 4, 5]);
  const { output } = await run.read();
  expect(stops[output.find(({ text }) => text.startsWith('typed')).after - 1].line).toBe(3);
  expect(stops.at(-1).values.input).toBe("'typed'");
  expect(textOf(run.bytes())).not.toContain('hunter2222');
  expect(readdirSync(run.root).sort()).toEqual(['a.js', 'run.stillpoint']);
  expect(existsSync(`${run.stateDir}/workspaces`)).toBe(false);
});

test('--break records those lines alone, and warns of one that is never hit', async () => {
  const run = await record({ 'a.js': loop }, [
    'a.js',
    ...OUT,
    '--break',
    'a.js:5',
    '--break',
    'a.js:3',
    '--break',
    'a.js:7',
  ]);
  expect(stopsOf(await run.read()).map(({ line }) => line)).toEqual([3, 3, 3, 3, 5]);
  expect(run.stderr.match(/.*never hit.*/g)).toEqual(['stillpoint: The breakpoint at a.js:7 was never hit.']);
  expect(run.code).toBe(0);
});

test('past --limit the program runs to its end', async () => {
  const run = await record({ 'a.js': `${loop}throw new Error('late');` }, ['a.js', ...OUT, '--limit', '3']);
  expect([run.stdout, run.code, (await run.read()).stop.length]).toEqual(['total 10\n', 1, 3]);
  expect(run.stderr).toContain('3 stops, the limit');
});

test('a program that is killed leaves a recording, and one that never stops leaves its output', async () => {
  const killed = await record({ 'a.js': "let a = 1;\nprocess.kill(process.pid, 'SIGKILL');\n" }, ['a.js', ...OUT]);
  expect([killed.code, stopsOf(await killed.read()).at(-1).line]).toEqual([137, 2]);
  const unhit = await record({ 'a.js': loop }, ['a.js', ...OUT, '--break', 'a.js:7']);
  expect(await unhit.read()).toMatchObject({
    stop: [],
    output: expect.arrayContaining([expect.objectContaining({ text: 'total 10\n' })]),
  });
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s ends the program, and the file is written', async (signal, code) => {
  const { child, printed, done } = startRecord(
    { 'a.js': "let a = 1;\nconsole.log('up');\nsetInterval(() => a++, 50);\n" },
    ['a.js', ...OUT],
  );
  await expect.poll(() => printed.stdout).toBe('up\n');
  const family = descendants(child.pid);
  child.kill(signal);
  const run = await done;
  expect(run.code).toBe(code);
  expect((await run.read()).stop.length).toBeGreaterThan(1);
  await expect.poll(() => survivors(family)).toEqual([]);
});

test.each(
  [
    [
      'a.c',
      ['lldb-dap', 'cc'],
      '#include <stdio.h>\nint main(void) {\n  int n = 0;\n  scanf("%d", &n);\n  printf("got %d\\n", n);\n  return 4;\n}\n',
    ],
    [
      'a.go',
      ['go', 'dlv'],
      'package main\nimport ("fmt"; "os")\nfunc main() {\n\tn := 0; fmt.Scan(&n)\n\tfmt.Println("got", n)\n\tos.Exit(4)\n}\n',
    ],
  ].filter(([, tools]) => !lacking(...tools)),
)('%s is built, given its input and recorded', async (name, _, text) => {
  const run = await record({ [name]: text }, [name, ...OUT, '--break', `${name}:5`], { input: '12\n' });
  expect([run.stdout, run.code]).toEqual(['got 12\n', 4]);
  expect(stopsOf(await run.read()).map(({ values }) => values.n)).toEqual(['12']);
  expect(textOf(run.bytes())).not.toContain(run.base);
});

test.skipIf(lacking('python', 'debugpy'))(
  '--config runs a configuration, and its exception is the last stop',
  async () => {
    const launch = {
      name: 'ci',
      type: 'debugpy',
      request: 'launch',
      program: 'a.py',
      args: ['x'],
      env: { DB: 'private-value' },
    };
    const files = {
      'a.py': "import os, sys\ndb = os.environ['DB']\nprint(input(), sys.argv[1:])\nraise ValueError(db)\n",
      '.vscode/launch.json': JSON.stringify({ configurations: [launch] }),
    };
    const run = await record(files, ['--config', 'ci', ...OUT, '--', 'y'], { input: 'typed\n' });
    expect([run.stdout, run.code]).toEqual(["typed ['x', 'y']\n", 1]);
    expect(run.stderr).toContain('ValueError: private-value');
    expect((await run.read()).stop.at(-1)).toMatchObject({ reason: 'exception', place: { source: 'a.py', line: 4 } });
    expect(textOf(run.bytes())).not.toContain('private-value');
  },
);

describe('it refuses before anything runs', () => {
  const files = { 'a.js': "console.log('ran');\n", 'a.py': "print('ran')\n" };
  test.each([
    [['a.js'], 'with --out'],
    [OUT, 'Name a program'],
    [['b.js', ...OUT], 'b.js does not exist'],
    [['a.js', '--out', 'no/run.stillpoint'], 'folder of --out no/run.stillpoint does not exist'],
    [['a.js', '--out', '.'], 'must name a file'],
    [['a.js', '--out', 'a.js'], 'would overwrite'],
    [['a.js', ...OUT, '--break', 'a.js'], 'must be FILE:LINE'],
    [['a.js', ...OUT, '--break', 'b.js:1'], 'b.js does not exist'],
    [['a.js', ...OUT, '--break', 'a.js:2'], 'ends at line 1'],
    [['a.js', ...OUT, '--limit', '0'], '--limit must be'],
    [['--config', 'none', ...OUT], 'no configuration named "none"'],
    [['a.py', ...OUT], 'Python was not found'],
  ])('%j', async (args, message) => {
    const run = await record(files, args, { env: { PATH: '' } });
    expect([run.code, run.stdout, run.stderr]).toEqual([1, '', expect.stringContaining(message)]);
    expect(readdirSync(run.root).sort()).toEqual(['a.js', 'a.py']);
  });
});
