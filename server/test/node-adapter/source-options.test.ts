import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSourceOptions } from '../../src/node-adapter/sources/options.ts';
import { Origins } from '../../src/node-adapter/sources/origins.ts';
import { builtFileOf } from '../../src/node-adapter/sources/out-files.ts';
import { Skipping } from '../../src/node-adapter/sources/skipping.ts';
import { builds } from './builds.ts';
import { Debugger, debug, project } from './debugger.ts';

test.each([
  [[], ['node:fs', '/p/node_modules/a/i.js', 'file:///p/node_modules/a/i.js'], ['/p/a.js', '/p/node_modules.js', '']],
  [['!**/node_modules/a/**'], ['/p/node_modules/b/i.js'], ['file:///p/node_modules/a/lib/i.js']],
  [['!<node_internals>/events.js'], ['node:fs'], ['node:events']],
  [['/p q/lib/*.{js,ts}'], ['file:///p%20q/lib/a.js?v=1', '/p q/lib/a.ts'], ['/p q/lib/a/b.js', '/x/p q/lib/a.js']],
  [
    ['lib/**', '!**/keep?.js', '**/keep2.js'],
    ['/p/lib/a.js', '/p/lib/keep2.js'],
    ['/p/lib/keep1.js', '/p/mylib/a.js'],
  ],
  [['**/[id]/[ab].js', '**/[z-a]'], ['file:///p/%5Bid%5D/a.js', '/p/[z-a]'], ['/p/[id]/c.js']],
])('skipFiles %j skips %j and not %j', (skipFiles, skipped, own) => {
  const skipping = new Skipping(skipFiles, new Origins(readSourceOptions({})));
  expect([...skipped, ...own].filter((it) => skipping.has(it))).toEqual(skipped);
});

test.each([
  ['webpack://app/./src/a.ts', '/p/src/a.ts'],
  ['webpack://@scope/app/./src/a.vue?1f3a', '/p/src/a.vue'],
  ['webpack:///./src/a.ts', '/p/src/a.ts'],
  ['webpack:////elsewhere/a.ts', '/elsewhere/a.ts'],
  ['webpack:///./~/b/i.js', '/p/node_modules/b/i.js'],
  ['webpack://mine/a.ts', '/p/packages/mine/a.ts'],
  ['/build/a/b.ts', '/p/src/a/b.ts'],
  ['/builder/b.ts', '/builder/b.ts'],
  ['file:///app/a.ts', '/p/a.ts'],
  ['../src/a.ts', '/p/src/a.ts'],
])('the source %s of a map is the file %s', (source, file) => {
  const sourceMapPathOverrides = { 'webpack://mine/*': 'packages/mine/*', '/build': '/p/src' };
  const origins = new Origins(readSourceOptions({ cwd: '/p', remoteRoot: '/app', sourceMapPathOverrides }));
  expect(origins.findSource(source, '/p/dist')).toBe(file);
});

test.each([
  [{ skipFiles: '**' }, '"skipFiles" must be a list of globs'],
  [{ sourceMaps: 'no' }, '"sourceMaps" must be true or false'],
  [{ sourceMapPathOverrides: { 'a/*/*': '*' } }, 'one * at most in "a/*/*"'],
])('%j is refused', (configuration, message) => {
  expect(() => readSourceOptions(configuration)).toThrow(message);
});

const CALLER = [
  'module.exports = (f) => {',
  '  const g = f;',
  '  help();',
  '  g();',
  '};',
  "const help = require('./help');",
];
const PACKAGES = {
  'main.js': ["const [a, b, c] = ['a', 'b', './vendor'].map(require);", 'a(() => b(() => c(() => {', '  a;', '})));'],
  ...Object.fromEntries(
    ['node_modules/a', 'node_modules/b', 'vendor'].flatMap((folder) => [
      [`${folder}/index.js`, CALLER],
      [`${folder}/help.js`, ['module.exports = () => {', '  return 1;', '};']],
    ]),
  ),
};
const ownFolders = ({ frames }) =>
  frames
    .filter((it) => !it.presentationHint)
    .map(({ source }) =>
      source.path
        .split('/')
        .at(-2)
        .replace(/^still.*/, '.'),
    );

test('skipFiles skips more, and with ! less', async () => {
  const skipFiles = ['vendor/**', '!**/node_modules/a/**'];
  const d = await debug(PACKAGES, { skipFiles, breakpoints: { 'main.js': [2, 3] } });
  await d.stopped();
  expect(ownFolders(await d.move('stepIn'))).toEqual(['a', '.']);
  expect(ownFolders(await d.move('continue'))).toEqual(['.', '.', '.', 'a', '.']);
});

test('steps from a breakpoint in a package stay in it, until the program is continued', async () => {
  const d = await debug(PACKAGES, { breakpoints: { 'node_modules/a/index.js': [2], 'main.js': [3] } });
  expect(ownFolders(await d.stopped())).toEqual(['a', '.']);
  expect(await d.walk('next', 'stepIn', 'stepOut', 'stepIn')).toEqual([
    'index.js:3',
    'help.js:2',
    'index.js:4',
    'main.js:2',
  ]);
  expect(ownFolders(await d.move('continue'))).toEqual(['.', 'vendor', '.', '.', '.']);
});

function bundled() {
  const folder = project({
    'src/main.ts': [
      "import each from 'each';",
      'const n: number = 100;',
      'each(n, () => {',
      '  console.log(n);',
      '});',
    ],
    'node_modules/each/index.js': [
      'module.exports = (n, f) => {',
      '  while (n > 0) if (--n === 1) debugger;',
      '  f();',
      '};',
    ],
  });
  builds.bundleDownLevelled.build(folder);
  return folder;
}

test('a package within a bundle is stepped through, unless it has the breakpoint', async () => {
  const folder = bundled();
  const d = await new Debugger(folder).run('dist/main.js', { breakpoints: { 'src/main.ts': [3] } });
  await d.stopped();
  const inside = await d.move('stepIn');
  expect([inside.at, ...ownFolders(inside)]).toEqual(['main.ts:4', 'src', 'src']);

  const other = await new Debugger(folder).run('dist/main.js', { breakpoints: { 'node_modules/each/index.js': [3] } });
  expect(ownFolders(await other.stopped())).toEqual(['each', 'src']);
  expect(await other.walk('next')).toEqual(['index.js:4']);
});

test('outFiles give the built file of a source, and without sourceMaps it is debugged as it is', async () => {
  const cwd = bundled();
  const built = (outFiles) => builtFileOf(join(cwd, 'src/main.ts'), readSourceOptions({ cwd, outFiles }));
  expect([['**/*.js'], ['dist/*.js', '!**/main.js'], ['missing/**'], undefined].map(built)).toEqual([
    join(cwd, 'dist/main.js'),
    undefined,
    undefined,
    undefined,
  ]);
  const line = readFileSync(join(cwd, 'dist/main.js'), 'utf8').split('\n').indexOf('  console.log(n);') + 1;
  const breakpoints = { 'src/main.ts': [2], 'dist/main.js': [line] };
  const d = await new Debugger(cwd).run('dist/main.js', { sourceMaps: false, breakpoints });
  // Without its map, the bundled package's `debugger` statement is the program's own.
  await d.stopped();
  expect((await d.move('continue')).at).toBe(`main.js:${line}`);
});

test('localRoot and remoteRoot translate breakpoints, frames, skipFiles and maps', async () => {
  const local = project({
    'plain.cjs': ["const call = require('./call.cjs');", 'call(() => {', "  require('./dist/main.js');", '});'],
    'call.cjs': ['module.exports = (f) => {', '  f();', '};'],
    'src/main.ts': 'console.log(1 as number);',
  });
  builds.minified.build(local);
  const remote = project({});
  const map = join(local, 'dist/main.js.map');
  writeFileSync(map, readFileSync(map, 'utf8').replace('../src', `${remote}/src`));
  cpSync(local, remote, { recursive: true });
  rmSync(join(remote, 'dist/main.js.map'));
  const d = await new Debugger(local).run('', {
    program: join(remote, 'plain.cjs'),
    localRoot: local,
    remoteRoot: remote,
    skipFiles: [join(local, 'call.*')],
    breakpoints: { 'plain.cjs': [2], 'src/main.ts': [1] },
  });
  expect((await d.stopped()).frames[0].source.path).toBe(join(local, 'plain.cjs'));
  expect(await d.walk('stepIn')).toEqual(['plain.cjs:3']);
  expect((await d.move('continue')).frames[0].source.path).toBe(join(local, 'src/main.ts'));
});
