import { describe, expect, test } from 'vitest';
import { runtimes } from '../support/runtimes.ts';
import { debug, values } from './debugger.ts';

const SAMPLES = [
  ...['0', '-0', 'NaN', '1.5', '10n', 'true', 'null', 'undefined', "Symbol('s')", "'it\\'s'", "'a\\nb'"],
  ...['[]', "[1, 'two', null, -0, 3n, Symbol.iterator]", '[1, , , 4, ,]', 'new Array(500)', '[[1, [2, [3, [4]]]], []]'],
  ...["[{ id: 1, tags: ['a'] }, { id: 2, tags: [] }]", 'Object.assign([1], { extra: 2 })', 'Array(150).fill(7)'],
  ...['new (class List extends Array {})(1, 2)', "'abc'.match(/b/)", '(function () { return arguments; })(1)'],
  ...['({})', "({ a: 1, 'b-c': 'it\\'s', $: 2, 5: 0, [Symbol('k')]: 3 })", '({ a: { b: { c: { d: 1 }, e: {} } } })'],
  ...['({ get a() {}, set b(_) {}, get c() {}, set c(_) {} })', "({ [Symbol.toStringTag]: 'T' }).__proto__.__proto__"],
  ...['Object.create(null)', '({ __proto__: null, a: { b: { c: { __proto__: null, d: 1 } } } })', 'Math'],
  ...["new Map([['a', { n: 1 }], [[1], new Set([2])]])", 'new Map()', 'new Set()', 'new (class S extends Set {})([1])'],
  ...['new Set(Array(101).keys())', 'new WeakMap([[Math, 1]])', 'new WeakSet()', '(function* () {})()'],
  ...['new Uint8Array([1, 2])', 'new Float64Array(101)', 'new BigInt64Array(1)', "[Buffer.from('hi')]"],
  ...['Buffer.alloc(51)', 'Buffer.alloc(0)', 'new ArrayBuffer(2)', 'new SharedArrayBuffer(101)'],
  ...['new DataView(new ArrayBuffer(2), 1)', 'new Date(1234)', '[new Date(NaN)]', '/a\\/b/giy'],
  ...['Promise.resolve({ a: [1] })', '[new Promise(() => {})]', '((p) => (p.catch(() => {}), p))(Promise.reject(4))'],
  ...['new Proxy({ a: 1 }, { get() {} })', 'Promise.resolve([new Proxy([], {})])'],
  ...["[Object(1), Object('ab'), Object(true), Object(2n), Object(Symbol('s'))]", '[() => {}, Math.max]'],
  ...['(async function f() {})', '(async function* g() {})', 'Object.assign(function f() {}, { a: 1 })'],
  ...['(class Shape {})', '(class A extends Map { static n = 1; })', 'new (class Point { x = 1; #y = 2; })()'],
  ...['((o) => (o.self = o, o.list = [o], o))({})', '((m) => m.set(m, [m]))(new Map())'],
];

describe.for(runtimes)('$name', ({ path: runtimeExecutable, lacking }) => {
  const pausedAfter = async (...lines) => {
    const main = [...lines, 'debugger;', 'globalThis.a = 1;', 'debugger;'];
    const d = await debug({ 'main.js': main }, { runtimeExecutable, runtimeArgs: ['--expose-gc'] });
    await d.stopped();
    return d;
  };

  test.skipIf(lacking)('previews are what util.inspect prints', async () => {
    const d = await pausedAfter(
      `const all = [${SAMPLES.join(',\n')}];`,
      "const printed = all.map((it) => require('util').inspect(it, { showProxy: true }).replace(/\\n */g, ' '));",
      "console.log(JSON.stringify(printed.map((text) => text.replace(/ +/g, ' '))));",
      "const error = Object.assign(new (class Refusal extends Error {})('no'), { code: 7 });",
    );
    await d.printed('\n');
    const bySample = (texts) => Object.fromEntries(SAMPLES.map((sample, index) => [sample, texts[index]]));
    expect(bySample(values(await d.open(await d.eval('all'))))).toEqual(bySample(JSON.parse(d.output())));
    expect((await d.eval('error')).result).toBe('Refusal: no { code: 7 }');
    expect((await d.eval("[new TypeError('bad')]")).result).toBe('[ [TypeError: bad] ]');
    expect((await d.eval("new URL('http://a/b')")).result).toBe("URL { href: 'http://a/b', ... }");
    const long = (await d.eval('Array(1e3).fill({ name: "a long enough name" })')).result;
    expect(long).toMatch(/^\[ \{ name: .{900,1100}\.\.\. \d+ more items \]$/);
  });

  test.skipIf(lacking)("previews and pages run none of the program's code", async () => {
    const d = await pausedAfter(
      'let runs = 0; const run = () => void runs++;',
      'const traps = new Proxy({}, { get: run }), proxy = new Proxy({ a: 1 }, traps);',
      // The inspector of Node 20 asks every object for `splice`, to learn whether it is like an array.
      "const quiet = { get: (_, key) => void (key === 'splice' || run()), getPrototypeOf: run, getOwnPropertyDescriptor: run };",
      'class Sly extends Map { #own = { n: 1 }; get size() { run(); } entries() { run(); } [Symbol.iterator]() { run(); }',
      '  get [Symbol.toStringTag]() { run(); } static get name() { run(); } static [Symbol.hasInstance]() { run(); }',
      "  [Symbol.for('nodejs.util.inspect.custom')]() { run(); } toString() { run(); } }",
      'const sly = new Sly([[1, 2]]), heir = Object.create(new Proxy({}, quiet)), promise = Promise.resolve(sly);',
      'const list = Object.defineProperty([proxy, sly, heir], 3, { get: run, enumerable: true }), date = new Date(0);',
      'date.toISOString = run; Object.keys = Object.getOwnPropertyDescriptor = Map.prototype.keys = run;',
    );
    const locals = await d.locals();
    expect(values(locals)).toMatchObject({ sly: 'Map(1) { 1 => 2 }', promise: 'Promise { Map(1) { 1 => 2 } }' });
    expect(values(await d.open(locals.sly))).toMatchObject({ 1: '2', '#own': '{ n: 1 }' });
    expect(values(await d.open(locals.list))).toMatchObject({ 2: '{}', 3: '[Getter]' });
    expect((await d.open(locals.proxy))['[[Target]]'].value).toBe('{ a: 1 }');
    await d.eval('list', 'hover');
    expect((await d.eval('runs')).result).toBe('0');
  });

  test.skipIf(lacking)('an object has one identity, which neither changes it nor keeps it', async () => {
    const d = await debug(
      {
        'main.js': [
          'const a = Object.freeze({ n: 1 }), twin = { n: 1 }, ring = { a }; ring.next = ring; let brief = {};',
          'const weak = new WeakRef(brief), map = new Map([[1, a]]);',
          'debugger;',
          'brief = null;',
          'setTimeout(() => { gc(); console.log(String([weak.deref(), Reflect.ownKeys(twin)])); a; debugger; });',
        ],
      },
      { runtimeExecutable, runtimeArgs: ['--expose-gc'] },
    );
    await d.stopped();
    const { a, twin, ring, map, brief } = await d.locals();
    expect(new Set([a, twin, ring, map, brief].map((it) => it.identity)).size).toBe(5);
    expect(await d.open(ring)).toMatchObject({ a: { identity: a.identity }, next: { identity: ring.identity } });
    expect((await d.open(map))[1].identity).toBe(a.identity);
    expect(await d.eval('a.n')).not.toHaveProperty('identity');
    await d.move('continue');
    expect((await d.eval('a', 'hover')).identity).toBe(a.identity);
    await d.finish('continue');
    expect(d.output()).toBe(',n\n');
  });

  test.skipIf(lacking)('values in a vm context have previews and identities too', async () => {
    const code = 'const inner = [{ n: 1 }], map = new Map([[1, 2]]); debugger;';
    const d = await pausedAfter(`require('vm').runInNewContext('(() => { ${code} })()', {}, __dirname + '/in.js');`);
    const { inner, map } = await d.locals();
    expect(inner).toMatchObject({ value: '[ { n: 1 } ]', identity: expect.any(Number) });
    expect(values(await d.open(map))).toMatchObject({ 1: '2' });
  });

  test.skipIf(lacking)('a million entries come in pages, which follow changes', async () => {
    const d = await pausedAfter(
      'const list = Array.from({ length: 1e6 }, (_, i) => i), set = new Set(list), map = new Map(list.entries());',
    );
    const { list, set, map } = await d.locals();
    const last = async (of) => values(await d.open(of, { filter: 'indexed', start: 999_998, count: 100 }));
    for (const of of [list, set, map]) {
      expect(of).toMatchObject({ indexedVariables: 1e6, value: expect.stringMatching(/\d+ more items .$/) });
      expect(await last(of)).toEqual({ 999998: '999998', 999999: '999999' });
    }
    await d.eval("map.delete(0), map.set('new', 1)");
    expect(await last(map)).toEqual({ 999999: '999999', "'new'": '1' });
  });
});
