// The picker's scripts and test files, on small projects with the real test runners.
import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { debug } from '../support/debugging.ts';
import { makeFolders } from '../support/folders.ts';
import { openGateway } from '../support/gateway.ts';
import { checkout } from '../support/processes.ts';
import { testPackage } from '../support/runtimes.ts';

const ESM = { 'add.ts': 'export function add(a: number, b: number): number {\n  return a + b; // BREAK\n}\n' };
const COMMONJS = { 'add.js': 'exports.add = (a, b) => {\n  return a + b; // BREAK\n};\n' };
const body = "it('adds', () => {\n  const sum = add(1, 2); // BREAK\n  if (sum !== 3) throw new Error('wrong');\n});\n";
const manifest = (runner, more = {}) => ({
  'package.json': JSON.stringify({ devDependencies: { [runner]: '*' }, ...more }),
});
const VITEST = {
  'add.test.ts': `import { it } from 'vitest'; import { add } from './add';\n${body}`,
  ...ESM,
  ...manifest('vitest'),
};
const JEST = { 'add.test.js': `const { add } = require('./add');\n${body}`, ...COMMONJS, ...manifest('jest') };

function installed(files) {
  const folders = makeFolders(files);
  mkdirSync(folders.path('node_modules/.bin'), { recursive: true });
  symlinkSync(`${checkout}node_modules/vitest`, folders.path('node_modules/vitest'));
  for (const name of ['jest', 'mocha']) symlinkSync(testPackage(name), folders.path(`node_modules/${name}`));
  symlinkSync('../jest/bin/jest.js', folders.path('node_modules/.bin/jest'));
  symlinkSync('../vitest/vitest.mjs', folders.path('node_modules/.bin/vitest'));
  return folders;
}

test.each([
  ['vitest in forks', VITEST, undefined, /add\.test\.ts \(vitest\),vitest: forks\.js/],
  [
    'vitest in threads',
    { ...VITEST, 'vitest.config.mjs': "export default { test: { pool: 'threads' } };" },
    undefined,
    /\(vitest\),.*\[thread/,
  ],
  [
    'npx vitest',
    VITEST,
    { runtimeExecutable: 'npx', runtimeArgs: ['--no', 'vitest', 'run'] },
    /^notes\.txt,vitest \[\d+\],vitest: forks\.js/,
  ],
  ['jest', JEST, undefined, /^add\.test\.js \(jest\)$/],
  ['jest from node_modules/.bin', JEST, { runtimeExecutable: 'jest' }, /^notes\.txt,jest \[/],
  [
    'mocha',
    { 'test/add.js': `const { add } = require('../add');\n${body}`, ...COMMONJS, ...manifest('mocha') },
    undefined,
    /^add\.js \(mocha\)$/,
  ],
  [
    'mocha on TypeScript',
    { 'add.spec.ts': `import { add } from './add';\n${body}`, ...ESM, ...manifest('mocha') },
    undefined,
    /^add\.spec\.ts \(mocha\)$/,
  ],
  [
    'mocha with the set-up of its script',
    {
      'add.spec.js': `\n${body}`,
      ...COMMONJS,
      'setup.js': "globalThis.add = require('./add').add;",
      ...manifest('jest', { scripts: { test: 'mocha -r ./setup.js other' } }),
    },
    undefined,
    /^add\.spec\.js \(mocha\)$/,
  ],
  [
    'node:test',
    {
      'add.test.mts': `import { it } from 'node:test'; import { add } from './add.ts';\n${body}`,
      ...ESM,
      ...manifest('jest', { type: 'module' }),
    },
    undefined,
    /^add\.test\.mts \(node:test\)$/,
  ],
])('%s stops in a test and in the code under test', async (_name, files, launch, sessions) => {
  // F5 on a test file would choose its runner, so a configuration starts from another.
  const run = await debug(launch ? { 'notes.txt': '', ...files } : files, {
    launch: launch && { type: 'node', ...launch },
    folders: installed({ 'notes.txt': '', ...files }),
  });
  const [testFile, code] = Object.keys(files);
  const first = await run.paused();
  expect([first.frame.source.path, first.frame.line]).toEqual([run.path(testFile), 3]);
  await first.resume();
  const second = await run.paused(2);
  expect([second.frame.source.path, second.frame.line, await second.value('a + b')]).toEqual([run.path(code), 2, '3']);
  await second.resume();
  await run.printed('exited with code 0');
  expect(
    run
      .sessions()
      .map(({ name }) => name)
      .join(),
  ).toMatch(sessions);
});

test("the picker lists a test file's runner, and the scripts of its package and of the root", async () => {
  const gateway = await openGateway({
    'package.json': JSON.stringify({ scripts: { pretest: 'x', test: 'jest', prepare: 'x', '--version': 'x', odd: 1 } }),
    'apps/package.json': JSON.stringify({ scripts: { between: 'x' } }),
    'apps/web/package.json': JSON.stringify({ scripts: { dev: 'x' }, devDependencies: { mocha: '*' } }),
    'apps/web/a.spec.js': '',
    'test/helper.js': 'exports.help = 1;',
    'broken/package.json': '{ "scripts": [',
    'broken/a.js': '',
  });
  const labels = async (file) => (await gateway.http(`api/launch?file=${file}`)).body.choices.map(({ label }) => label);
  const ofRoot = ['npm run test', 'npm run prepare'];
  expect(await labels('apps/web/a.spec.js')).toEqual([
    'a.spec.js (mocha)',
    'a.spec.js (without a test runner)',
    'npm run dev (apps/web)',
    ...ofRoot,
  ]);
  expect(await labels('test/helper.js')).toEqual(['helper.js', ...ofRoot]);
  expect(await labels('broken/a.js')).toEqual(['a.js', ...ofRoot]);
});
