import { expect, test } from 'vitest';
import { debug, values } from './debugger.ts';

async function pausedAfter(...lines) {
  const d = await debug({ 'main.js': [...lines, 'debugger;', 'globalThis.a = 1;', 'globalThis.b = 2;'] });
  await d.stopped();
  return d;
}

test('Local merges blocks, an inner name hides an outer one, and closures follow', async () => {
  const d = await debug({
    'main.js': [
      'function outer(kept) {',
      '  return { size: 1, inner(x) {',
      "    for (const y of [1]) { const x = 'inner'; debugger; console.log(kept, x, y); }",
      '  } };',
      '}',
      "outer('k').inner('hidden');",
    ],
  });
  await d.stopped();
  const scopes = await d.scopes();
  expect(scopes).toMatchObject([
    { name: 'Local', presentationHint: 'locals', expensive: false },
    { name: 'Closure (outer)', expensive: false },
    { name: 'Global', expensive: true },
  ]);
  expect(values(await d.open(scopes[0]))).toEqual({
    x: "'inner'",
    y: '1',
    this: '{ size: 1, inner: [Function: inner] }',
  });
  expect((await d.open(scopes[1])).kept).toMatchObject({ value: "'k'", type: 'string', evaluateName: 'kept' });
  expect(Object.keys(await d.open(scopes[2])).filter((name) => /^setTimeout$|stillpoint/.test(name))).toEqual([
    'setTimeout',
  ]);
});

test('every evaluateName gives its value back', async () => {
  const d = await pausedAfter("const o = { 'a b': [new Map([['k', new Set([7])]])] };");
  let variable = (await d.locals()).o;
  for (const name of ['a b', '0', "'k'", '0']) {
    variable = (await d.open(variable))[name];
    expect((await d.eval(variable.evaluateName, 'watch')).result).toBe(variable.value);
  }
  expect(variable.value).toBe('7');
});

test('big collections come in pages', async () => {
  const d = await pausedAfter(
    'const list = Array.from({ length: 1e5 }, (_, i) => i * 2);',
    'const map = new Map(list.map((n) => [{ n }, n])), set = new Set(list), bytes = Buffer.alloc(1e5, 1);',
    "list.label = 'x';",
  );
  const { list, map, set, bytes } = await d.locals();
  expect([list, map, set, bytes].map((it) => it.indexedVariables)).toEqual([1e5, 1e5, 1e5, 1e5]);
  const page = { filter: 'indexed', start: 99_998, count: 100 };
  expect(values(await d.open(list, page))).toEqual({ 99998: '199996', 99999: '199998' });
  expect(values(await d.open(set, page))).toEqual({ 99998: '199996', 99999: '199998' });
  expect(values(await d.open(bytes, page))).toEqual({ 99998: '1', 99999: '1' });
  const entry = (await d.open(map, page))[99999];
  expect(entry.value).toBe('{ n: 199998 } => 199998');
  expect(values(await d.open(entry))).toEqual({ key: '{ n: 199998 }', value: '199998' });
  expect(Object.keys(await d.open(list, { filter: 'named' }))).toEqual(['label', 'length', '[[Prototype]]']);
  for (const paged of [list, map, set, bytes, await d.eval('list', 'watch')])
    expect(paged.namedVariables).toBeGreaterThan(0);
  expect((await d.open(list))['...'].value).toBe('99900 more items');
});

test('getters run only when opened, and a hover changes nothing', async () => {
  const d = await pausedAfter(
    'let runs = 0;',
    'const o = new (class { #secret = 5; get next() { return ++runs + this.#secret; } })();',
  );
  const members = await d.open((await d.locals()).o);
  expect(members['#secret'].value).toBe('5');
  expect(members.next).toMatchObject({ value: '[Getter]', presentationHint: { lazy: true } });
  await expect(d.eval('o.next', 'hover')).rejects.toThrow(/side.effect/);
  expect((await d.eval('runs', 'hover')).result).toBe('0');
  expect(values(await d.open(members.next))).toEqual({ next: '6' });
});

test('a proxy is shown without springing its traps', async () => {
  const d = await pausedAfter(
    'let sprung = 0;',
    'const traps = new Proxy({}, { get: () => void sprung++ }), proxy = new Proxy({ a: 1 }, traps);',
  );
  expect((await d.open((await d.locals()).proxy))['[[Target]]'].value).toBe('{ a: 1 }');
  expect((await d.eval('sprung')).result).toBe('0');
});

test('variables and properties can be set, from the tree and from the console', async () => {
  const d = await debug({
    'main.mjs': ['let a = 1, b = 2;', 'const o = { list: [0] };', 'debugger;', 'console.log(a, b, o.list[0]);'],
  });
  await d.stopped();
  const [local] = await d.scopes();
  const set = ({ variablesReference }, name, value) => d.ask('setVariable', { variablesReference, name, value });
  expect(await set(local, 'a', 'b + 40')).toMatchObject({ value: '42', type: 'number' });
  expect((await set((await d.open((await d.open(local)).o)).list, '0', "'x' + a")).value).toBe("'x42'");
  await expect(set(local, 'a', 'nope')).rejects.toThrow('ReferenceError: nope is not defined');
  await d.eval('b = 7');
  expect(values(await d.open(local))).toMatchObject({ a: '42', b: '7' });
  await d.finish('continue');
  expect(d.output()).toBe('42 7 x42\n');
});

test('references of an earlier stop are refused, but results in the console stay open', async () => {
  const d = await pausedAfter('const o = { inner: { n: 1 } };');
  const [{ frameId }, [scope], { o }, result] = [d, await d.scopes(), await d.locals(), await d.eval('o')];
  await d.move('next');
  await d.locals();
  for (const stale of [() => d.open(scope), () => d.open(o), () => d.scopes(frameId)]) {
    await expect(stale()).rejects.toThrow('not part of the current stop');
  }
  expect(values(await d.open((await d.open(result)).inner))).toMatchObject({ n: '1' });
});

test('a long value is cut in a row and whole on the clipboard', async () => {
  const d = await pausedAfter("const text = 'x'.repeat(5000), deep = { a: { b: { c: { d: 1 } } } };");
  expect((await d.locals()).text.value).toMatch(/^'x{1000}'\.\.\. 4000 more characters$/);
  expect((await d.eval('text', 'clipboard')).result).toBe(`'${'x'.repeat(5000)}'`);
  expect((await d.eval('deep', 'clipboard')).result).toContain('d: 1');
});
