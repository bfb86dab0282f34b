import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { moduleRunnerTransform } from 'vite';
import { expect, test } from 'vitest';
import { renameVariables } from '../../src/node-adapter/values/rewrite.ts';
import { debug } from '../support/debugging.ts';
import { makeFolders } from '../support/folders.ts';
import { checkout } from '../support/processes.ts';
import { runtimes } from '../support/runtimes.ts';
import { Debugger, project, values } from './debugger.ts';

test.for([
  ['total + a.total + a?.total', 'e + a.total + a?.total'],
  ["({ total, a: total, total: 'total', ...total })", "({ total: e, a: e, total: 'total', ...e })"],
  ['f(a, total, /total/) /* total */ ? total : [a, total]', 'f(a, e, /total/) /* total */ ? e : [a, e]'],
  ['`total ${total} ${`${{ total }.total}`}`', '`total ${e} ${`${{ total: e }.total}`}`'],
  ['list.map((e) => e / total / 2)', 'list.map((e$) => e$ / e / 2)'],
])('only variables are renamed in %s', ([code, expected]) => {
  expect(renameVariables(code, (name) => (name === 'total' ? 'e' : undefined))).toBe(expected);
});

const SHOP = {
  'main.js': [
    "import { bump } from './other.js';",
    'let count = 10;',
    'function sum(prices) {',
    '  let total = 0;',
    '  for (const price of prices) {',
    '    total += price * bump();',
    '    count++;',
    '  }',
    '  return total;',
    '}',
    'console.log(sum([1, 2, 3]), count);',
  ],
  'other.js': ['let count = 100;', 'export function bump() { return count++ && 1; }'],
};

const BUNDLES = runtimes.map((runtime, index) => ({ ...runtime, format: ['cjs', 'esm', 'iife'][index] }));

test.for(BUNDLES)('a minified $format bundle has its original names on $name', async (runtime, { skip }) => {
  skip(!!runtime.lacking, runtime.lacking);
  const { format, path: runtimeExecutable } = runtime;
  const d = new Debugger(project(SHOP));
  const outfile = format === 'esm' ? 'out.mjs' : 'out.js';
  const options = { bundle: true, minify: true, sourcemap: true, platform: 'node', format, outfile };
  buildSync({ absWorkingDir: d.folder, entryPoints: ['main.js'], ...options });
  const breakpoints = { 'main.js': [{ line: 6, condition: 'price === 2 && total === 1 && count === 11' }] };
  await d.run(outfile, { runtimeExecutable, breakpoints });
  expect((await d.stopped()).at).toBe('main.js:6');
  const [local, outer] = await d.scopes();
  const locals = await d.open(local);
  expect(values(locals)).toEqual({ price: '2', prices: '[ 1, 2, 3 ]', total: '1' });
  expect((await d.open(locals.prices))[1].evaluateName).toBe('prices[1]');
  const counts = Object.values(await d.open(outer)).filter(({ name }) => name.startsWith('count'));
  expect(counts.map(({ value, evaluateName }) => [value, evaluateName]).sort()).toEqual([
    ['101', undefined],
    ['11', 'count'],
  ]);
  expect((await d.eval('prices.length', 'hover')).result).toBe('3');
  expect((await d.eval('{ price, count }', 'watch')).result).toBe('{ price: 2, count: 11 }');
  const { targets } = await d.ask('completions', { text: 'pric', column: 5, frameId: d.frameId });
  expect(targets.map(({ label }) => label).sort()).toEqual(['price', 'prices']);
  await d.ask('setVariable', { variablesReference: local.variablesReference, name: 'total', value: 'price * 50' });
  await d.eval('count = total');
  expect(values(await d.open(local)).total).toBe('100');
  await d.finish('continue');
  expect(d.output()).toBe('105 102\n');
});

const IMPORTS = [
  "import { join, sep as slash } from 'node:path';",
  "import * as os from 'node:os';",
  "import util from 'node:util';",
  "const file = join('a', slash, util.format('%d', os.EOL.length));",
  'debugger;',
  'console.log(file);',
].join('\n');

const COMPILERS = {
  tsx: () => 'main.ts',
  tsc(folder) {
    const flags = ['--module', 'commonjs', '--sourceMap', '--noCheck', 'main.ts'];
    execFileSync(`${checkout}node_modules/.bin/tsc`, flags, { cwd: folder });
    return 'main.js';
  },
  async vite(folder) {
    const { code, map } = await moduleRunnerTransform(IMPORTS, null, join(folder, 'main.ts'), IMPORTS);
    const inline = btoa(JSON.stringify({ ...map, sources: ['main.ts'], mappings: `;${map.mappings}` }));
    const wrapped = `(async (__vite_ssr_import__) => {\n${code}\n})((name) => import(name));`;
    writeFileSync(join(folder, 'out.js'), `${wrapped}\n//# sourceMappingURL=data:application/json;base64,${inline}`);
    return 'out.js';
  },
};

test.for(Object.keys(COMPILERS))('imports have their own names under %s', async (compiler) => {
  const d = new Debugger(project({ 'main.ts': IMPORTS }));
  await d.run(await COMPILERS[compiler](d.folder));
  expect((await d.stopped()).at).toBe('main.ts:5');
  expect((await d.eval("[join('x', 'y'), slash, os.EOL, util.format('%d', 2)]")).result).toBe(
    "[ 'x/y', '/', '\\n', '2' ]",
  );
  expect((await d.eval('join', 'hover')).result).toBe('[Function: join]');
  expect((await d.eval('os.EOL.length', 'hover')).result).toBe('1');
  expect((await d.open((await d.locals()).os)).EOL.value).toMatch(compiler === 'vite' ? "'\\n'" : '[Getter]');
  expect(Object.keys(await d.locals()).sort()).toEqual(['file', 'os']);
});

test('a test under vitest sees its imports by name', async () => {
  const files = {
    'add.test.ts':
      "import { it } from 'vitest';\nimport { add } from './add';\nit('adds', () => {\n  add(1, 2); // BREAK\n});",
    'add.ts': 'export const add = (a: number, b: number) => a + b;',
    'package.json': JSON.stringify({ devDependencies: { vitest: '*' } }),
  };
  const folders = makeFolders(files);
  mkdirSync(folders.path('node_modules'));
  symlinkSync(`${checkout}node_modules/vitest`, folders.path('node_modules/vitest'));
  const { send, frame, value } = await (await debug(files, { folders })).paused();
  expect(await value('add(2, 3)')).toBe('5');
  expect((await send('evaluate', { expression: 'add', frameId: frame.id, context: 'hover' })).result).toBe(
    '[Function: add]',
  );
  for (const scope of (await send('scopes', { frameId: frame.id })).scopes.slice(0, -1)) {
    expect((await send('variables', scope)).variables).toEqual([]);
  }
});

test("a closure over a loop's variables has their original names", async () => {
  const main = [
    'function run(names) {',
    '  for (const name of names) { let seen = name.length; [1].forEach((step) => {',
    '    debugger;',
    '    seen += step + name.length; }); console.log(seen); }',
    '}',
    "run(['ab']);",
  ];
  const d = new Debugger(project({ 'main.js': main }));
  buildSync({ absWorkingDir: d.folder, entryPoints: ['main.js'], minify: true, sourcemap: true, outfile: 'out.js' });
  await d.run('out.js');
  await d.stopped();
  expect((await d.eval('[name, seen, step]')).result).toBe("[ 'ab', 2, 1 ]");
});
