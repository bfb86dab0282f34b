import { expect, test } from 'vitest';
import { numberIn } from './reading.ts';
import { cellChanged, csvOf, sorted } from './table.ts';

const rowsOf = (...texts) =>
  texts.map((text, index) => ({ index, cells: new Map(text === undefined ? [] : [['a', text]]) }));
const order = (rows, descending) => sorted(rows, { column: 'a', descending }).map(({ cells }) => cells.get('a'));

test('numbers sort by size and texts by their numbers, with gaps last either way', () => {
  const rows = rowsOf("'item10'", '1e3', undefined, '-2.5', "'item9'", '0x10', '9');
  expect(order(rows, false)).toEqual(['-2.5', '9', '0x10', '1e3', "'item9'", "'item10'", undefined]);
  expect(order(rows, true)).toEqual(["'item10'", "'item9'", '1e3', '0x10', '9', '-2.5', undefined]);
});

test('numbers are read as adapters write them', () => {
  const texts = ['12n', '-0x1f', "65 'A'", '7 = 0x7', 'np.float64(1.5)', "'3'", 'NaN', ''];
  expect(texts.map(numberIn)).toEqual([12, -31, 65, 7, 1.5, undefined, undefined, undefined]);
});

test('CSV quotes what needs it, and keeps a text from being a formula', () => {
  expect(csvOf(['a'], rowsOf(`'x, "y"'`, "'=1+1'", '-3'))).toBe(`index,a\n0,"x, ""y"""\n1,'=1+1\n2,-3\n`);
});

test('a row that was not loaded before is no change, and one that was not there is', () => {
  const [first, second] = rowsOf('1', '2');
  expect(cellChanged(first, 'a', { rows: rowsOf('0'), total: 1 })).toBe(true);
  expect(cellChanged(second, 'a', { rows: rowsOf('1'), total: 1 })).toBe(true);
  expect(cellChanged(second, 'a', { rows: rowsOf('1'), total: 2 })).toBe(false);
});
