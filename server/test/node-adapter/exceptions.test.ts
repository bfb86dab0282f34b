import { expect, test } from 'vitest';
import { node22, node24 } from '../support/runtimes.ts';
import { debug, values } from './debugger.ts';

const failing = [
  'function check(n) {',
  '  const limit = 3;',
  "  if (n > limit) throw new RangeError('too big: ' + n);",
  '}',
  'try { check(4); } catch {}',
];

test.each([
  ['main.cjs', 'check(5);'],
  ['main.mjs', 'check(5);'],
  ['main.cts', 'check(5);'],
  ['main.mts', 'check(5);'],
  ['main.cts', 'setImmediate(() => check(5));'],
  ['main.cjs', 'Promise.resolve(5).then(check);'],
  ['main.mjs', 'await (async () => { await 0; check(5); })();'],
])('an uncaught exception in %s from `%s` stops at its line', async (main, call) => {
  const d = await debug({ [main]: [...failing, call] });
  expect(await d.stopped()).toMatchObject({ at: `${main}:3`, reason: 'exception', text: 'RangeError: too big: 5' });
  expect(await d.ask('exceptionInfo', { threadId: 1 })).toMatchObject({
    exceptionId: 'RangeError',
    description: 'too big: 5',
    breakMode: 'unhandled',
    details: { stackTrace: expect.stringContaining(`${main}:3`) },
  });
  expect(values(await d.locals())).toEqual({ n: '5', limit: '3' });
  expect((await d.eval('n + limit', 'hover')).result).toBe('8');
  expect(d.output()).toBe('');
  expect(await d.finish('continue')).toBe(1);
  expect(d.output('stderr')).toContain('RangeError: too big: 5');
  expect(d.output()).not.toMatch(/debugger/i);
});

test.each([
  ['main.cjs', "require('node:fs').readFileSync('missing');", 'ENOENT'],
  ['main.mjs', "(await import('node:fs')).readFileSync('missing');", 'ENOENT'],
  ['main.mts', "await (await import('node:fs')).promises.readFile('missing');", 'ENOENT'],
  ['main.mjs', "throw 'plain';", 'plain'],
  ['main.mjs', "Promise.reject('plain');", 'plain'],
])('in %s, `%s` stops in the program and a step ends it', async (main, statement, text) => {
  const d = await debug({ [main]: ['const a = 1;', statement] });
  expect(await d.stopped()).toMatchObject({ at: `${main}:2`, text: expect.stringContaining(text) });
  expect(await d.finish('next')).toBe(1);
});

test('a rejection whose handler comes a moment later does not stop', async () => {
  const d = await debug({
    'main.js': [
      "async function f() { throw new Error('a'); }",
      'f().catch(() => {});',
      "Promise.reject(new Error('b')).catch(() => {});",
    ],
  });
  expect(await d.finish()).toBe(0);
});

test('a stack overflow stops with an empty Local scope', async () => {
  const d = await debug({ 'main.mjs': ['function f() {', '  f();', '}', 'f();'] });
  expect(await d.stopped()).toMatchObject({ text: expect.stringContaining('Maximum call stack') });
  expect(await d.locals()).toEqual({});
});

test('a program that has thrown a great deal still stops at the fatal line', async () => {
  const many = 'for (let i = 0; i < 5000; i++) try { check(9); } catch {}';
  const d = await debug({ 'main.mjs': [...failing, many, 'check(5);'] });
  expect(await d.stopped()).toMatchObject({ at: 'main.mjs:3', text: 'RangeError: too big: 5' });
  expect(await d.finish('continue')).toBe(1);
});

test("the filter for caught exceptions stops at the user's, not at the loader's", async () => {
  const d = await debug({ 'main.mts': failing }, { filters: ['all'] });
  expect(await d.stopped()).toMatchObject({ at: 'main.mts:3', text: 'RangeError: too big: 4' });
  expect((await d.ask('exceptionInfo', { threadId: 1 })).breakMode).toBe('always');
  expect(await d.finish('continue')).toBe(0);
});

test('with no filter the program just fails', async () => {
  const d = await debug({ 'main.mjs': [...failing, 'check(5);'] }, { filters: [] });
  expect(await d.finish()).toBe(1);
});

test.each(['main.cjs', 'main.mjs', 'main.ts'])('a syntax error in %s is printed', async (main) => {
  const d = await debug({ [main]: ['let a = 1;', 'let = = 2;'] });
  expect(await d.finish()).toBe(1);
  expect(d.output('stderr')).toContain(`${main}:2`);
});

test.each(['cjs', 'mjs'])('conditions choose among the exceptions of a .%s file', async (ext) => {
  const d = await debug({
    [`main.${ext}`]: [
      'debugger;',
      "for (const n of [1, 2, 3]) try { throw new Error('e' + n); } catch {}",
      "throw new RangeError('last');",
    ],
  });
  await d.stopped();
  const choose = async (conditions) => {
    const filterOptions = Object.entries(conditions).map(([filterId, condition]) => ({ filterId, condition }));
    return (await d.ask('setExceptionBreakpoints', { filters: [], filterOptions })).breakpoints;
  };
  expect(await choose({ all: 'error.(', uncaught: '' })).toMatchObject([{ verified: false }, { verified: true }]);
  await choose({ all: "n > 1 && error.message === 'e' + n" });
  expect((await d.move('continue')).text).toBe('Error: e2');
  await choose({ all: 'missing', uncaught: 'error instanceof RangeError' });
  expect((await d.move('continue')).text).toBe('RangeError: last');
  expect(d.output('console').match(/missing is not defined/g)).toHaveLength(1);
  await choose({ uncaught: 'false' });
  expect(await d.finish('continue')).toBe(1);
});

test.each(['cjs', 'mjs'])('the details in a .%s file hold causes and aggregated errors, cycles cut', async (ext) => {
  const d = await debug({
    [`main.${ext}`]: [
      "const root = new TypeError('root');",
      "const all = new AggregateError([root, 'text', { code: 7 }], 'several');",
      "root.cause = new Error('top', { cause: all });",
      'throw root.cause;',
    ],
  });
  await d.stopped();
  const { details } = await d.ask('exceptionInfo', { threadId: 1 });
  expect(details).toMatchObject({ message: 'top', stackTrace: expect.stringContaining(`main.${ext}:3`) });
  expect(details.innerException).toMatchObject([{ typeName: 'AggregateError', message: 'several' }]);
  expect(details.innerException[0].innerException).toEqual([
    { typeName: 'TypeError', message: 'root', stackTrace: expect.stringContaining(`main.${ext}:1`) },
    { typeName: 'string', message: 'text' },
    { typeName: 'Object', message: '{ code: 7 }' },
  ]);
});

for (const { name, path: runtimeExecutable, lacking } of [node22, node24]) {
  test.skipIf(lacking).each([
    ['main.cjs', 'check(5);'],
    ['main.mts', 'check(5);'],
    ['main.mjs', 'Promise.reject(0).catch(() => 5).then(check);'],
  ])(`on ${name}, only the fatal exception in %s from \`%s\` stops, with its variables`, async (main, call) => {
    const d = await debug({ [main]: [...failing, call] }, { runtimeExecutable });
    expect(await d.stopped()).toMatchObject({ at: `${main}:3`, text: 'RangeError: too big: 5' });
    expect(values(await d.locals())).toEqual({ n: '5', limit: '3' });
    expect(await d.finish('continue')).toBe(1);
  });
}
