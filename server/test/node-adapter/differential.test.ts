// The same scripted sessions on our adapter and on js-debug. docs/node.md lists where they are meant to differ.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BareClient, inspect } from '../support/bare-client.ts';
import { makeFolders } from '../support/folders.ts';
import { checkout } from '../support/processes.ts';
import { lacking } from '../support/toolchains.ts';

const lines = (...text) => `${text.join('\n')}\n`;
const isPrimitive = ({ value }) => /^(-?\d[\d.]*n?|'[^']*'|true|false|null)$/.test(value);

/** A line that ends in `// BREAK`, or `// BREAK if CONDITION`, gets a breakpoint. */
function breakpointsIn(files, path) {
  const inFile = (text) =>
    text.split('\n').flatMap((line, index) => {
      const mark = /\/\/ BREAK(?: if (.*))?$/.exec(line);
      return mark ? { line: index + 1, condition: mark[1] } : [];
    });
  return Object.fromEntries(
    Object.entries(files)
      .map(([name, text]) => [path(name), inFile(text)])
      .filter(([, list]) => list.length > 0),
  );
}

/** Runs the moves, and describes each stop: its place, then the named variables and expressions. */
async function play(
  adapter,
  {
    files,
    program,
    build,
    launch,
    filters,
    moves = [],
    names = [],
    expressions = [],
    byLine = true,
    scopes = false,
    stack = false,
  },
) {
  const { root, path, remove } = makeFolders(files);
  build?.(path);
  const client = new BareClient(adapter, {
    launch: {
      program: path(program ?? Object.keys(files)[0]),
      cwd: root,
      skipFiles: ['<node_internals>/**', '**/node_modules/**'],
      ...launch?.(path),
    },
    breakpoints: breakpointsIn(files, path),
    filters,
  });
  onTestFinished(() => client.close().then(remove));
  await client.start();

  const look = async () => {
    const stop = await client.nextStop();
    if (!stop) return { text: 'ended' };
    const { frames, variables } = await inspect(stop);
    const [{ id: frameId, source, line }] = frames;
    const shown = names.flatMap((name) => variables.filter((one) => one.name === name && isPrimitive(one)).slice(0, 1));
    const evaluate = (expression) =>
      stop.send('evaluate', { expression, frameId, context: 'watch' }).then(
        ({ result }) => result,
        () => 'error',
      );
    const values = [
      ...shown.map(({ name, value }) => `${name}=${value}`),
      ...(await Promise.all(expressions.map(evaluate))),
    ];
    if (scopes)
      values.push(...(await stop.send('scopes', { frameId })).scopes.map(({ name }) => name.replace(/:.*/, '')));
    if (stack) values.push(...frames.filter((one) => one.source?.path === source.path).map((one) => `<${one.line}`));
    const place = `${basename(source.path ?? source.name)}:${line}`;
    return { stop, place, text: [place, ...values].join(' ') };
  };

  let now = await look();
  const seen = [now.text];
  for (const move of moves) {
    const from = now.place;
    do {
      if (!now.stop) return seen;
      await now.stop.send(move, { threadId: now.stop.threadId });
      now = await look();
      // js-debug steps by statements, so it is stepped again until it has left the line.
    } while (byLine && adapter === 'js-debug' && move !== 'continue' && now.place === from);
    seen.push(now.text);
  }
  return seen;
}

const typed = lines(
  'interface Item { price: number }',
  'function sum(items: Item[]): number {',
  '  let total: number = 0;',
  '  for (const item of items) {',
  '    total += item.price;',
  '  }',
  '  return total;',
  '}',
  'const result = sum([{ price: 3 }, { price: 4 }]); // BREAK',
  'console.log(result);',
  'export {};',
);
const throughSum = {
  moves: ['stepIn', 'next', 'next', 'next', 'next', 'stepOut'],
  names: ['total'],
  expressions: ["typeof item === 'object' && item.price"],
};
const built = (path) => ({ outFiles: [path('out/**/*.js')] });

const alike = {
  'calls, loops and returns': {
    files: { 'main.js': typed.replace(/interface.*|export.*|: (number|Item\[\])/g, '') },
    ...throughSum,
  },
  'an ES module that imports another': {
    files: {
      'main.mjs': lines(
        "import { twice, base } from './lib.mjs';",
        'const a = twice(base); // BREAK',
        'const b = twice(a);',
        'console.log(b);',
      ),
      'lib.mjs': lines(
        'export const base = 5; // BREAK',
        'export function twice(n) {',
        '  const m = n * 2;',
        '  return m;',
        '}',
      ),
    },
    moves: ['continue', 'stepIn', 'next', 'stepOut', 'next'],
    names: ['n', 'm'],
    expressions: ["typeof a === 'number'"],
  },
  'a condition, a debugger statement and a late module': {
    files: {
      'main.js': lines(
        'for (let i = 0; i < 5; i++) {',
        "  const word = 'w' + i; // BREAK if i === 3",
        '}',
        'debugger;',
        "setTimeout(() => require('./late.js'));",
      ),
      'late.js': lines('const big = 10n ** 20n; // BREAK', 'console.log(big);'),
    },
    moves: ['continue', 'continue', 'next', 'continue'],
    names: ['i', 'big'],
  },
  'steps over await': {
    files: {
      'main.js': lines(
        'const later = (n) => new Promise((resolve) => setTimeout(resolve, 5, n));',
        'async function main() {',
        '  const a = await later(1); // BREAK',
        '  const b = await later(a + 1);',
        '  console.log(a + b);',
        '}',
        'main();',
      ),
    },
    moves: ['next', 'next'],
    names: ['a', 'b'],
  },
  'an async stack': {
    files: { 'main.js': lines('function later() {', '  console.log(1); // BREAK', '}', 'setTimeout(later);') },
    stack: true,
  },
  'a class, a closure and a callback': {
    files: {
      'main.js': lines(
        'class Counter {',
        '  #count = 0;',
        '  add(step) {',
        '    this.#count += step; // BREAK',
        '    return this.#count;',
        '  }',
        '}',
        'const counter = new Counter();',
        '[2, 3].forEach((step) => {',
        '  const now = counter.add(step);',
        '  console.log(now);',
        '});',
      ),
    },
    moves: ['next', 'stepOut', 'next', 'continue', 'next'],
    names: ['step', 'now'],
    expressions: ['counter.#count'],
  },
  'caught and uncaught exceptions': {
    files: {
      'main.js': lines(
        'function fail(n) {',
        "  throw new Error('no ' + n);",
        '}',
        'try { fail(1); } catch {}',
        'setTimeout(fail, 1, 2);',
      ),
    },
    filters: ['all', 'uncaught'],
    moves: ['continue'],
    names: ['n'],
  },
  'an unhandled rejection': {
    files: {
      'main.js': lines('async function fail(n) {', '  await null;', "  throw new Error('no ' + n);", '}', 'fail(7);'),
    },
    filters: ['uncaught'],
    names: ['n'],
  },
  'a package is stepped through': {
    files: {
      'main.js': lines("const each = require('each');", 'each([8], (n) => { // BREAK', '  console.log(n);', '});'),
      'node_modules/each/index.js': lines(
        'module.exports = (list, visit) => {',
        '  for (const item of list) visit(item);',
        '};',
      ),
    },
    moves: ['stepIn'],
    names: ['n'],
  },
  "tsc's output": {
    files: { 'src/main.ts': typed },
    program: 'out/main.js',
    build: (path) =>
      execFileSync(process.execPath, [
        `${checkout}node_modules/typescript/bin/tsc`,
        '--ignoreConfig',
        '--sourceMap',
        '--module',
        'commonjs',
        '--outDir',
        path('out'),
        path('src/main.ts'),
      ]),
    launch: built,
    ...throughSum,
  },
  'an esbuild bundle': {
    files: { 'src/main.ts': typed },
    program: 'out/main.js',
    build: (path) =>
      buildSync({
        entryPoints: [path('src/main.ts')],
        outdir: path('out'),
        bundle: true,
        platform: 'node',
        sourcemap: 'inline',
      }),
    launch: built,
    ...throughSum,
  },
  'a forked child and a worker thread': {
    files: {
      'main.js': lines(
        "require('node:child_process').fork('child.js', ['one']).on('exit', () => {",
        "  new (require('node:worker_threads').Worker)('./worker.js', { workerData: 2 });",
        '});',
      ),
      'child.js': lines('const given = process.argv[2];', 'console.log(given); // BREAK'),
      'worker.js': lines("const given = require('node:worker_threads').workerData;", 'console.log(given); // BREAK'),
    },
    moves: ['continue', 'continue'],
    names: ['given'],
  },
};

/** Each title is a row of the manual's table. */
const different = {
  'Steps go by lines': {
    files: { 'main.js': lines('let a = 1; a++; a++; // BREAK', 'console.log(a);') },
    moves: ['next'],
    byLine: false,
    node: ['main.js:1', 'main.js:2'],
    'js-debug': ['main.js:1', 'main.js:1'],
  },
  'A step off the last line ends the program': {
    files: { 'main.js': lines('console.log(1); // BREAK', '// the end') },
    moves: ['next'],
    node: ['main.js:1', 'ended'],
    'js-debug': ['main.js:1', 'main.js:2'],
  },
  'Packages are skipped by default': {
    ...alike['a package is stepped through'],
    launch: () => ({ skipFiles: undefined }),
    node: ['main.js:2', 'main.js:3 n=8'],
    'js-debug': ['main.js:2', 'index.js:2'],
  },
  'Async stacks start with the first breakpoint or stop': {
    files: { 'main.js': lines('function later() {', '  debugger;', '}', 'setTimeout(later);') },
    stack: true,
    node: ['main.js:2 <2'],
    'js-debug': ['main.js:2 <2 <4'],
  },
  'Blocks are part of Local': {
    files: { 'main.js': lines('(function () {', '  { let a = 1; debugger; }', '})();') },
    scopes: true,
    node: ['main.js:2 Local Global'],
    'js-debug': ['main.js:2 Block Local Global'],
  },
  "Values are written in Node's notation": {
    files: { 'main.js': lines('debugger;') },
    expressions: ['[1, 2]'],
    node: ['main.js:1 [ 1, 2 ]'],
    'js-debug': ['main.js:1 (2) [1, 2]'],
  },
};

const skipped = lacking('js-debug');

describe.skipIf(skipped)('both adapters find the same lines and values', () => {
  test.each(Object.entries(alike))('%s', async (_, session) => {
    const [ours, theirs] = await Promise.all([play('node', session), play('js-debug', session)]);
    expect(ours).toHaveLength((session.moves?.length ?? 0) + 1);
    expect(ours[0]).not.toBe('ended');
    expect(ours).toEqual(theirs);
  });
});

describe.skipIf(skipped)('they differ on purpose', () => {
  test.each(Object.entries(different))('%s', async (title, session) => {
    expect(readFileSync(`${checkout}docs/node.md`, 'utf8')).toContain(`| ${title}`);
    expect(await Promise.all([play('node', session), play('js-debug', session)])).toEqual([
      session.node,
      session['js-debug'],
    ]);
  });
});
