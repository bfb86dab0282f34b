import { expect, test } from 'vitest';
import { queryKey } from '#shared/debug/snapshot.ts';
import { cellChanged, csvOf, sorted, tableOf } from './table.ts';

const rowsOf = (...texts) =>
  texts.map((text, index) => ({ index, cells: new Map(text === undefined ? [] : [['a', text]]) }));
const order = (rows, descending) => sorted(rows, { column: 'a', descending }).map(({ cells }) => cells.get('a'));

test('numbers sort by size and texts by their numbers, with gaps last either way', () => {
  const rows = rowsOf("'item10'", '1e3', undefined, '-2.5', "'item9'", '0x10', '9');
  expect(order(rows, false)).toEqual(['-2.5', '9', '0x10', '1e3', "'item9'", "'item10'", undefined]);
  expect(order(rows, true)).toEqual(["'item10'", "'item9'", '1e3', '0x10', '9', '-2.5', undefined]);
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

test('a long list is whole without its named members', () => {
  const page = (start, count) => [
    queryKey({ command: 'variables', arguments: { variablesReference: 1, filter: 'indexed', start, count } }),
    { body: { variables: Array.from({ length: count }, (_, at) => ({ name: `${start + at}`, value: '0' })) } },
  ];
  const variable = { name: 'list', value: '', variablesReference: 1, indexedVariables: 150, namedVariables: 1 };
  const table = tableOf(Object.fromEntries([page(0, 100), page(100, 50)]), { kind: 'variable', path: '', variable }, 1);
  expect([table.rows.length, table.awaits]).toEqual([150, []]);
});
