import { expect, test } from 'vitest';
import { debug, values } from './debugger.ts';

test('completions come from scopes and members, and run nothing', async () => {
  const d = await debug({
    'main.js': [
      'let calls = 0;',
      'const count = () => ({ total: ++calls });',
      "const cart = { items: [{ price: 1 }], 'not a name': 1, get costly() { return count(); } };",
      'const big = new Array(1e6).fill(0), trap = new Proxy({}, { ownKeys: () => [String(++calls)] });',
      'debugger;',
    ],
  });
  await d.stopped();
  const complete = async (text, more = {}) =>
    (await d.ask('completions', { text, column: text.length + 1, frameId: d.frameId, ...more })).targets;
  const labels = async (text, more) => (await complete(text, more)).map(({ label }) => label).sort();
  expect(await complete('1 + car')).toEqual([{ label: 'cart', type: 'variable', start: 5, length: 3 }]);
  expect(await labels('[...car')).toEqual(['cart']);
  expect(await labels('cart.co')).toEqual(['constructor', 'costly']);
  expect(await labels("f(1, cart['items'][0]?.pri")).toEqual(['price']);
  expect(await labels("'a b'.toUp")).toEqual(['toUpperCase']);
  const typing = ['cart.', 'cart.i', 'cart.it', 'cart.ite'].map((text) => labels(text));
  for (const found of await Promise.all(typing)) expect(found).toContain('items');
  expect(await labels('big.len')).toEqual(['length']);
  expect(await labels('x\ncart.it + 1', { line: 2, column: 8 })).toEqual(['items']);
  expect(await labels('setTim', { frameId: undefined })).toEqual(['setTimeout']);
  for (const text of ['count().t', 'cart.costly.t', 'trap.x', 'missing.', "'car", '1.'])
    expect(await labels(text)).toEqual([]);
  expect((await d.eval('calls')).result).toBe('0');
});

test('expressions can be set, and numbers shown in hexadecimal', async () => {
  const d = await debug({
    'main.js': [
      'let n = 1; const box = { list: [10, -255, 1.5, 16n], text: "12" }, frozen = Object.freeze({ a: 1 });',
      'debugger;',
      'console.log(String([n, box.list[0], frozen.a]));',
    ],
  });
  await d.stopped();
  const format = { hex: true };
  const set = (expression, value, more) => d.ask('setExpression', { expression, value, frameId: d.frameId, ...more });
  expect((await set('n', 'n + 254', { format })).value).toBe('0xff');
  expect((await set('box.list[0]', '11')).value).toBe('11');
  await expect(set('frozen.a', '2')).rejects.toThrow('read only');
  await expect(set('n + 1', '2')).rejects.toThrow('SyntaxError');
  expect(values(await d.open((await d.scopes())[0], { format })).n).toBe('0xff');
  expect((await d.ask('evaluate', { expression: 'box.list', frameId: d.frameId, format })).result).toBe(
    '[ 0xb, -0xff, 1.5, 0x10n ]',
  );
  expect(values(await d.open(await d.eval('box'), { format })).text).toBe("'12'");
  await d.finish('continue');
  expect(d.output()).toBe('255,11,1\n');
});
