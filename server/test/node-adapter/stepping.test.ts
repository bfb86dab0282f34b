import { describe, expect, test } from 'vitest';
import { runtimes } from '../support/runtimes.ts';
import { debug, values } from './debugger.ts';

const flavours = [
  { name: 'CommonJS', ext: 'js', type: 'commonjs' },
  { name: 'an ES module', ext: 'js', type: 'module' },
  { name: 'TypeScript in a CommonJS package', ext: 'ts', type: 'commonjs' },
  { name: 'TypeScript in an ES module package', ext: 'ts', type: 'module' },
];

describe.each(flavours)('$name', ({ ext, type }) => {
  const [main, lib] = [`main.${ext}`, `lib.${ext}`];
  const requires = ext === 'js' && type === 'commonjs';
  const number = ext === 'ts' ? ': number' : '';
  const files = {
    [main]: [
      requires ? `const { double } = require('./${lib}');` : `import { double } from './${lib}';`,
      `function add(a${number}, b${number}) {`,
      '  const sum = a + b;',
      '  return double(sum);',
      '}',
      'let total = 0;',
      'for (let i = 1; i < 3; i++) {',
      '  total += add(i, 10);',
      '}',
      'console.log(total);',
    ],
    [lib]: [
      'const factor = 2;',
      `${requires ? '' : 'export '}function double(n${number}) {`,
      '  return n * factor;',
      '}',
      requires ? 'exports.double = double;' : '',
    ],
    'package.json': JSON.stringify({ type }),
  };

  test('steps in, over and out by lines, and off the end', async () => {
    const d = await debug(files, { breakpoints: { [main]: [6] } });
    const stop = await d.stopped();
    expect(stop).toMatchObject({
      at: `${main}:6`,
      reason: 'breakpoint',
      hitBreakpointIds: [d.breakpoints[main][0].id],
    });
    expect(await d.walk('next', 'next')).toEqual([`${main}:7`, `${main}:8`]);
    const { double, import_lib, ...locals } = values(await d.locals());
    expect(locals).toEqual({ i: '1', total: '0', add: '[Function: add]' });
    expect(await d.walk('stepIn', 'next')).toEqual([`${main}:3`, `${main}:4`]);
    expect(values(await d.locals())).toEqual({ a: '1', b: '10', sum: '11' });
    const inside = await d.move('stepIn');
    expect(inside).toMatchObject({ at: `${lib}:3`, reason: 'step' });
    expect(inside.frames.filter((it) => !it.presentationHint).map((it) => `${it.name}:${it.line}`)).toEqual([
      'double:3',
      'add:4',
      '(top level):8',
    ]);
    expect((await d.scopes()).map((it) => it.name)).toEqual(['Local', 'Module', 'Global']);
    expect(await d.walk('stepOut', 'stepOut', 'next', 'next', 'next')).toEqual(
      [4, 7, 8, 7, 10].map((line) => `${main}:${line}`),
    );
    expect(await d.finish('stepIn')).toBe(0);
    expect(d.output()).toBe('46\n');
  });

  test('stops on the first line of the entry file and of a module loaded late', async () => {
    const late = requires ? `require('./${lib}')` : `import('./${lib}')`;
    const d = await debug(
      { ...files, [main]: ['const first = 1;', `setImmediate(() => ${late});`] },
      { breakpoints: { [main]: [1], [lib]: [1] } },
    );
    expect(await d.stopped()).toMatchObject({ at: `${main}:1`, reason: 'breakpoint' });
    expect(await d.move('continue')).toMatchObject({ at: `${lib}:1`, reason: 'breakpoint' });
    expect(await d.finish('continue')).toBe(0);
  });

  test('stops on entry, and passes over declarations', async () => {
    const program = ['// A comment.', 'let a = 1;', 'function f() {', '}', 'a++;'];
    const d = await debug({ ...files, [main]: program }, { stopOnEntry: true });
    expect(await d.stopped()).toMatchObject({ at: `${main}:2`, reason: 'entry' });
    expect(await d.walk('next')).toEqual([`${main}:5`]);
    expect(await d.finish('next')).toBe(0);
  });

  test('stops once at each debugger statement, the first line and one under a step included', async () => {
    const program = ['debugger;', 'f();', 'function f() {', '  debugger;', '}'];
    const d = await debug({ ...files, [main]: program });
    expect((await d.stopped()).at).toBe(`${main}:1`);
    expect(await d.walk('next', 'next')).toEqual([`${main}:2`, `${main}:4`]);
    expect(await d.finish('continue')).toBe(0);
  });
});

describe.each(runtimes.filter(({ lacking }) => !lacking))('$name', ({ path: runtimeExecutable }) => {
  test('steps over a require of a source-mapped module, a caught exception and an await', async () => {
    const d = await debug(
      {
        'main.cts': [
          'async function main() {',
          "  const lib = require('./lib.cts');",
          '  lib.quietly();',
          '  await new Promise((resolve) => setImmediate(resolve));',
          '  try {',
          "    JSON.parse('{');",
          '  } catch {',
          "    console.log('caught');",
          '  }',
          '}',
          'main();',
        ],
        'lib.cts': ['export function quietly(): void {', "  try { throw new Error('quiet'); } catch {}", '}'],
      },
      { runtimeExecutable, breakpoints: { 'main.cts': [2] } },
    );
    await d.stopped();
    expect(await d.walk('next', 'next', 'next', 'next')).toEqual([3, 4, 6, 8].map((line) => `main.cts:${line}`));
  });

  test('steps out of a finally block, and off the end of a required file', async () => {
    const d = await debug(
      {
        'main.js': ["const f = require('./f.js');", 'for (let i = 0; i < 2; i++) {', '  f();', '}', 'f();', 'f();'],
        'f.js': ['module.exports = () => {', '  try { return 1; } finally {', '    Date.now();', '  }', '};'],
      },
      { runtimeExecutable, breakpoints: { 'f.js': [{ line: 1 }, { line: 3, hitCondition: '<3' }] } },
    );
    await d.stopped();
    expect(await d.walk('next', 'continue', 'stepOut', 'continue', 'next', 'next')).toEqual([
      'main.js:2',
      'f.js:3',
      'main.js:2',
      'f.js:3',
      'main.js:2',
      'main.js:5',
    ]);
    await d.breakAt('f.js', []);
    expect(await d.walk('stepIn', 'stepOut')).toEqual(['f.js:2', 'main.js:6']);
  });

  test.each(['main.cts', 'main.mts'])('in %s, steps over the import of source-mapped modules', async (main) => {
    const d = await debug(
      {
        [main]: [
          'async function main() {',
          "  const a = await import('./a.cts');",
          "  const b = await import('./b.mts');",
          '  console.log(a, b);',
          '}',
          'main();',
        ],
        'a.cts': 'export const a: number = 1;',
        'b.mts': 'export const b: number = 2;',
      },
      { runtimeExecutable, breakpoints: { [main]: [2] } },
    );
    await d.stopped();
    expect(await d.walk('next', 'next')).toEqual([`${main}:3`, `${main}:4`]);
    expect(await d.finish('continue')).toBe(0);
  });
});

test("steps through Node's own code into a listener", async () => {
  const d = await debug(
    { 'main.js': ["process.on('ping', () => {", '  globalThis.got = 1;', '});', "process.emit('ping');"] },
    { breakpoints: { 'main.js': [4] } },
  );
  await d.stopped();
  expect(await d.walk('stepIn')).toEqual(['main.js:2']);
});

test('steps through a package into its callback, and marks the frames that it skips', async () => {
  const d = await debug(
    {
      'main.js': ["const call = require('call');", 'call(() => {', '  console.log(1);', '});'],
      'node_modules/call/index.js': ['module.exports = (f) => {', '  f();', '};'],
    },
    { breakpoints: { 'main.js': [2] } },
  );
  await d.stopped();
  const { at, frames } = await d.move('stepIn');
  expect(at).toBe('main.js:3');
  expect(frames[1]).toMatchObject({ presentationHint: 'subtle', source: { presentationHint: 'deemphasize' } });
  const { source } = frames.find((it) => it.source.name === 'node:internal/modules/cjs/loader');
  expect(source.path).toBeUndefined();
  expect((await d.ask('source', { sourceReference: source.sourceReference })).content).toContain('Module._load');
  expect(await d.ask('stackTrace', { threadId: 1, startFrame: 1, levels: 2 })).toEqual({
    stackFrames: frames.slice(1, 3),
    totalFrames: frames.length,
  });
});

test('a module without variables has an empty Local scope, and a step ends it', async () => {
  const d = await debug({ 'main.mjs': ['console.log(1);'] }, { breakpoints: { 'main.mjs': [1] } });
  expect((await d.stopped()).frames[0].name).toBe('(top level)');
  expect(await d.locals()).toEqual({});
  expect(await d.finish('next')).toBe(0);
});

test('pauses a busy loop, and a step in a loop on one line ends', async () => {
  const d = await debug({ 'main.js': ['let n = 0;', "for (;;) if (n++ === 1e5) console.log('spinning');"] });
  await d.printed('spinning');
  expect(await d.move('pause')).toMatchObject({ at: 'main.js:2', reason: 'pause' });
  expect(await d.move('next')).toMatchObject({ at: 'main.js:2', reason: 'step' });
});

test("a pause inside Node's own code is shown at the user's line", async () => {
  const d = await debug({
    'main.js': [
      "const { inspect } = require('node:util');",
      "for (let n = 0; ; inspect(process.versions)) if (++n === 2) console.log('spinning');",
    ],
  });
  await d.printed('spinning');
  expect(await d.move('pause')).toMatchObject({ at: 'main.js:2', reason: 'pause' });
});

test('pauses an idle event loop, again and again', async () => {
  const d = await debug({
    'main.js': ['globalThis.timer = setInterval(() => {}, 1e9);', "setImmediate(console.log, 'idle');"],
  });
  await d.printed('idle');
  for (let round = 0; round < 2; round++) {
    expect(await d.move('pause')).toMatchObject({ reason: 'pause', frames: [{ name: '(idle)' }] });
    expect((await d.eval('typeof timer')).result).toBe("'object'");
    await d.ask('continue', { threadId: 1 });
  }
  await d.ask('evaluate', { expression: 'clearInterval(timer)' });
  expect(await d.finish()).toBe(0);
});
