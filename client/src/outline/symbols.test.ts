import { expect, test } from 'vitest';
import { afterEdit, loses, mended, nest } from './symbols.ts';

const symbol = (name, start, end) => ({ name, detail: '', kind: 0, start, end, nameStart: start, nameEnd: start + 2 });
const good = [symbol('aa', 0, 20), symbol('bb', 5, 15), symbol('cc', 30, 40)];
const shape = (symbols) => nest(symbols).map(({ name, depth, start, end }) => `${depth} ${name} ${start}-${end}`);

test('symbols move with an edit, and keep their keys', () => {
  const moved = afterEdit(good, { start: 10, end: 10, text: '123' });
  expect(shape(moved)).toEqual(['0 aa 0-23', '1 bb 5-18', '0 cc 33-43']);
  expect(nest(moved).map(({ key }) => key)).toEqual(nest(good).map(({ key }) => key));
});

test('a symbol goes with its name', () => {
  expect(shape(afterEdit(good, { start: 4, end: 16, text: '' }))).toEqual(['0 aa 0-8', '0 cc 18-28']);
});

test('a bracket left open swallows no later symbol, and new ones still show', () => {
  const fresh = [symbol('aa', 0, 60), symbol('bb', 5, 15), symbol('cc', 30, 40), symbol('dd', 50, 55)];
  expect(loses(good, fresh)).toBe(true);
  expect(shape(mended(good, fresh))).toEqual(['0 aa 0-20', '1 bb 5-15', '0 cc 30-40', '0 dd 50-55']);
  expect(loses(good, [...good, symbol('dd', 50, 55)])).toBe(false);
});
