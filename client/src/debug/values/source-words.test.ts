import { expect, test } from 'vitest';
import { expressionAt, placeNames } from './source-words.ts';

test.each([
  ['x = a.|b.c;', 'a.b'],
  ['x = a?.b.|c;', 'a?.b.c'],
  ['p->ne|xt->value', 'p->next'],
  ['rows[i].|name', 'rows[i].name'],
  ['rows[|i].name', 'i'],
  ['f(...|rest)', 'rest'],
  ['this.#se|cret', 'this.#secret'],
  ['`sum ${to|tal}`', 'total'],
  ['grö|ße + 1', 'größe'],
  ['launch().|result', undefined],
  ['"to|tal"', undefined],
  ['n = 1 # to|tal', undefined],
])('the expression at %s is %s', (marked, expression) => {
  expect(expressionAt(marked.replace('|', ''), marked.indexOf('|'))?.expression).toBe(expression);
});

const place = (source, paused, names, name) =>
  Object.fromEntries(placeNames((line) => source.split('\n')[line - 1], paused, new Set(names), name));

test('each value goes beside its nearest mention within the function', () => {
  const source = 'int n = 9;\nint sum(int a, int b) {\n  int total = a; // b\n  total += s.b;\n  return total;\n}';
  expect(place(source, 4, ['n', 'a', 'b', 'total'], 'sum')).toEqual({ 2: ['b'], 3: ['a'], 4: ['total'] });
});

test("another function's names get no values", () => {
  const source = 'n = 1\ndef f(n):\n    return n\nif True:\n    m = 2\nprint(1)';
  expect(place(source, 6, ['n', 'm'], '<module>')).toEqual({ 1: ['n'], 5: ['m'] });
});
