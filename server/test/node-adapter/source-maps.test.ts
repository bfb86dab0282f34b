// One small project, built and run by the real tools.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { debug as debugInGateway } from '../support/debugging.ts';
import { checkout } from '../support/processes.ts';
import { node20, node22, node24, runtimes, testPackage } from '../support/runtimes.ts';
import { builds } from './builds.ts';
import { Debugger, debug, project } from './debugger.ts';

const FILES = {
  'src/main.ts': [
    "import { Counter, double } from './lib.ts';",
    'async function load(id: number): Promise<number> {',
    '  const first = double(id);',
    '  await new Promise((resolve) => setImmediate(resolve));',
    '  new Counter(first).bump();',
    '  return first;',
    '}',
    'const start = async () => {',
    '  const loaded = await load(2);',
    "  const late = await import('./late.ts');",
    '  double(late.value + loaded, double(1));',
    '  late.fail(loaded);',
    '};',
    'start();',
  ],
  'src/lib.ts': [
    'export function double(n: number): number {',
    '  return n * 2;',
    '}',
    'export class Counter {',
    '  constructor(count: number) {',
    '    globalThis.count = count;',
    '  }',
    '  bump(): void {',
    '    globalThis.count++;',
    '  }',
    '}',
  ],
  'src/late.ts': [
    'export const value: number = Date.now() && 7;',
    'export function fail(code: number): never {',
    '  debugger;',
    "  throw new RangeError('code ' + code);",
    '}',
  ],
};

/** The frames that aren't folded, with `|` for a label. */
const stack = ({ frames }) =>
  frames
    .filter(({ presentationHint }) => presentationHint !== 'subtle')
    .map(({ name, line, source }) => (source ? `${name}:${line}` : '|'));

const ways = [
  { name: 'tsc, as modules', runtime: node22, ...builds.tscModules },
  { name: 'tsc, down-levelled', runtime: node24, ...builds.tscDownLevelled },
  { name: 'an esbuild bundle', runtime: node24, ...builds.bundle },
  { name: 'a down-levelled bundle', runtime: node20, ...builds.bundleDownLevelled },
  { name: 'a minified bundle', runtime: node22, ...builds.minified },
  { name: 'a minified, down-levelled bundle', runtime: node24, ...builds.minifiedDownLevelled },
  { name: 'tsx, as CommonJS', runtime: node22, type: 'commonjs' },
  { name: 'tsx, as modules', runtime: node24, type: 'module' },
  { name: 'type stripping', runtime: node22, type: 'module', runtimeArgs: ['--experimental-strip-types'] },
  { name: 'type stripping', runtime: node24, type: 'module', runtimeArgs: ['--experimental-strip-types'] },
  { name: 'type transforms', runtime: node24, type: 'module', runtimeArgs: ['--experimental-transform-types'] },
];

for (const { name, runtime, type, build, runtimeArgs } of ways) {
  test.skipIf(runtime.lacking)(`${name} on ${runtime.name}: stops, steps and frames are the original's`, async () => {
    const folder = project({ ...FILES, 'package.json': JSON.stringify({ type }) });
    build?.(folder);
    const d = await new Debugger(folder).run('src/main.ts', {
      outFiles: build && [join(folder, 'dist/**/*.js')],
      runtimeExecutable: runtime.path,
      runtimeArgs,
      breakpoints: { 'src/main.ts': [9, 11], 'src/late.ts': [1] },
    });
    expect((await d.stopped()).at).toBe('main.ts:9');
    expect((await d.eval('process.argv[1]')).result).toContain(build ? 'dist/main.js' : 'src/main.ts');
    expect(await d.walk('stepIn')).toEqual(['main.ts:3']);
    expect(stack(await d.move('stepIn'))).toEqual(['double:2', 'load:3', 'start:9', '(top level):14']);
    expect(await d.walk('stepOut', 'next')).toEqual(['main.ts:4', 'main.ts:5']);
    expect(stack(await d.move('stepIn')).slice(0, 4)).toEqual(['Counter:6', 'load:5', '|', 'start:9']);
    expect(await d.walk('stepOut', 'stepOut')).toEqual(['main.ts:5', 'main.ts:10']);
    expect(await d.walk('continue', 'continue')).toEqual(['late.ts:1', 'main.ts:11']);

    const { targets } = await d.ask('stepInTargets', { frameId: d.frameId });
    expect(targets.map(({ label }) => label)).toEqual(['double', 'double']);
    const source = { path: join(folder, 'src/main.ts') };
    const { breakpoints: columns } = await d.ask('breakpointLocations', { source, line: 11, column: 31 });
    const inner = { line: 11, column: columns[0].column };
    expect(await d.breakAt('src/main.ts', [inner])).toMatchObject([inner]);
    await d.breakAt('src/main.ts', []);
    await d.ask('stepIn', { threadId: 1, targetId: targets[0].id });
    expect((await d.stopped()).at).toBe('lib.ts:2');
    expect(Object.values(await d.locals()).map(({ value }) => value)).toEqual(['11']);
    await d.ask('restartFrame', { frameId: d.frameId });
    expect(await d.stopped()).toMatchObject({ reason: 'restart', at: 'lib.ts:2' });

    expect((await d.move('continue')).at).toBe('late.ts:3');
    const thrown = await d.move('continue');
    expect(thrown).toMatchObject({ reason: 'exception', text: 'RangeError: code 4' });
    expect(stack(thrown).slice(0, 2)).toEqual(['fail:4', 'start:12']);
    expect(await d.finish('continue')).toBe(1);
  });
}

const mapped = (name, code) => {
  const map = { version: 3, sources: [`${name}.ts`], mappings: ';;AAAA' };
  return `function f() {}\n\n${code}\n//# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map))}`;
};

for (const runtime of runtimes) {
  describe.skipIf(runtime.lacking)(runtime.name, () => {
    const runtimeExecutable = runtime.path;

    test('the first line of late code is hit, however it is loaded', async () => {
      const loaders = {
        required: "require('./required.cjs')",
        imported: "await import('./imported.mjs')",
        interop: "await import('./interop.cjs')",
        script: "vm.runInThisContext(read('script'), { filename: __dirname + '/script.js' })",
        sandboxed: "vm.runInNewContext(read('sandboxed'), {}, { filename: __dirname + '/sandboxed.js' })",
        compiled: "vm.compileFunction(read('compiled'), [], { filename: __dirname + '/compiled.js' })()",
        unnamed: "vm.runInThisContext(read('unnamed'))",
      };
      const names = Object.keys(loaders);
      const extensions = { required: 'cjs', imported: 'mjs', interop: 'cjs' };
      const d = await debug(
        {
          'main.cjs': [
            "const vm = require('node:vm');",
            "const read = (name) => require('node:fs').readFileSync(name + '.js', 'utf8');",
            `setImmediate(async () => { ${Object.values(loaders).join('; ')}; });`,
          ],
          ...Object.fromEntries(names.map((it) => [`${it}.${extensions[it] ?? 'js'}`, mapped(it, 'f();')])),
          ...Object.fromEntries(names.map((it) => [`${it}.ts`, 'f();'])),
        },
        {
          runtimeExecutable,
          breakpoints: Object.fromEntries(names.map((it) => [`${it}.ts`, [{ line: 1, hitCondition: '1' }]])),
        },
      );
      const places = [(await d.stopped()).at, ...(await d.walk(...names.slice(1).map(() => 'continue')))];
      expect(places).toEqual(names.map((it) => `${it}.ts:1`));
      expect(await d.finish('continue')).toBe(0);
    });

    test("jest's transform: first lines, hit counts, log messages, steps and a caught exception", async () => {
      const folder = project({
        'package.json': JSON.stringify({ jest: { cacheDirectory: '<rootDir>/cache' } }),
        'a.test.js': [
          "const { add, unused } = require('./add.js');",
          "test('adds', async () => {",
          '  for (const n of [1, 2]) expect(add(n, 1)).toBe(n + 1);',
          '  await null;',
          "  expect(() => add(1)).toThrow('two');",
          '}, 1e6);',
        ],
        'add.js': [
          'const { max, min } = Math;',
          'exports.add = (a, b) => {',
          "  if (!b) throw new Error('two numbers');",
          '  return a + b;',
          '};',
        ],
      });
      symlinkSync(testPackage('jest/bin/jest.js'), join(folder, 'jest.js'));
      const d = await new Debugger(folder).run('jest.js', {
        args: ['--runInBand'],
        runtimeExecutable,
        breakpoints: {
          'a.test.js': [1],
          'add.js': [1, { line: 3, logMessage: 'a is {a}' }, { line: 4, hitCondition: '2' }],
        },
      });
      expect((await d.stopped()).at).toBe('a.test.js:1');
      expect(await d.walk('continue', 'continue')).toEqual(['add.js:1', 'add.js:4']);
      expect(d.output('console')).toContain('a is 1\na is 2\n');
      expect(await d.walk('stepOut', 'next', 'next')).toEqual([3, 4, 5].map((line) => `a.test.js:${line}`));
      await d.ask('setExceptionBreakpoints', { filters: ['all'] });
      expect(await d.move('continue')).toMatchObject({ at: 'add.js:3', reason: 'exception' });
      expect(await d.finish('continue')).toBe(0);
    });
  });
}

test('an async stack is paged, and its frames have empty scopes', async () => {
  const d = await debug(
    {
      'main.js': [
        'async function inner() {',
        '  await null;',
        '  return 1;',
        '}',
        'async function outer() {',
        '  await inner();',
        '}',
        'setTimeout(function later() {',
        '  outer();',
        '});',
      ],
    },
    { breakpoints: { 'main.js': [3] } },
  );
  const stop = await d.stopped();
  expect(stack(stop)).toEqual(['inner:3', '|', 'outer:6', 'later:9', '|', '(anonymous):8']);
  const { frames } = stop;
  expect(frames.filter(({ source }) => !source)).toMatchObject([
    { name: 'await', presentationHint: 'label' },
    { name: 'Timeout', presentationHint: 'label' },
  ]);
  expect(await d.ask('stackTrace', { threadId: 1, startFrame: 1, levels: 2 })).toEqual({
    stackFrames: frames.slice(1, 3),
    totalFrames: frames.length,
  });
  const outer = frames.find(({ name }) => name === 'outer');
  expect(outer.canRestart).toBe(false);
  expect(await d.open((await d.scopes(outer.id))[0])).toEqual({});
});

test("Vite's test transform: first lines, and steps through its imports and exports", async () => {
  const text = (name) => FILES[`src/${name}.ts`].join('\n');
  const run = await debugInGateway(
    {
      'main.test.ts': text('main')
        .replace('load(2);', 'load(2); // BREAK')
        .replace('late.fail(loaded);', '')
        .replace('start();', "test('loads', start, 0);"),
      'lib.ts': text('lib'),
      'late.ts': text('late').replace('7;', '7; // BREAK'),
    },
    { launch: { type: 'node', program: `${checkout}node_modules/vitest/vitest.mjs`, args: ['run', '--globals'] } },
  );
  const places = [];
  const moves = ['stepIn', 'stepIn', 'stepOut', 'next', 'stepIn', 'continue', 'stepOut', 'continue'];
  for (const [index, move] of moves.entries()) {
    const { frame, send } = await run.paused(index + 1);
    places.push(`${frame.name} ${frame.source.name}:${frame.line}`);
    await send(move, { threadId: 1 });
  }
  expect(places).toEqual([
    'start main.test.ts:9',
    'load main.test.ts:3',
    'double lib.ts:2',
    'load main.test.ts:4',
    'load main.test.ts:5',
    'Counter lib.ts:6',
    '(top level) late.ts:1',
    'start main.test.ts:11',
  ]);
  await run.printed('exited with code 0');
});

test.each(['tscDownLevelled', 'minifiedDownLevelled'])(
  'with %s, entry and a breakpoint on the head of an async function stop in the original',
  async (name) => {
    const folder = project(FILES);
    builds[name].build(folder);
    const d = await new Debugger(folder).run('src/main.ts', { outFiles: ['dist/**'], stopOnEntry: true });
    expect(await d.stopped()).toMatchObject({ reason: 'entry', at: expect.stringMatching(/^(main.ts:1|lib.ts:4)$/) });
    expect(await d.breakAt('src/main.ts', [2])).toMatchObject([{ verified: true, line: 3 }]);
    expect(stack(await d.move('continue'))[0]).toBe('load:3');
  },
);

test('a step over an early return in TypeScript does not show the line after it, which never ran', async () => {
  const main =
    'function sign(n: number) {\n  if (n < 0) return { n }; // BREAK\n  const other = n + 1;\n  return other;\n}\nsign(-1);\nsign(-2);\n';
  const run = await debugInGateway({ 'main.ts': main });
  await (await run.paused(1)).send('next', { threadId: 1 });
  expect((await run.paused(2)).frame.line).toBe(7);
});
