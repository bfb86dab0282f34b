import { expect, test } from 'vitest';
import { familyOf, TreeCursor } from './tree-cursor.ts';

const items = ['src', ' app', '  main', ' api', 'Assets', 'b'].map((line) => ({
  key: line.trim(),
  label: line.trim(),
  depth: line.search(/\S/),
}));

test('each row knows its parent and its place among its siblings', () => {
  const { parent, place, siblings } = familyOf(items);
  expect(items.map((_, index) => `${parent(index)} ${place(index)}/${siblings(index)}`)).toEqual([
    '-1 1/3',
    '0 1/2',
    '1 1/1',
    '0 2/2',
    '-1 2/3',
    '-1 3/3',
  ]);
});

test('typing finds a name, a repeated letter goes round, and a pause begins anew', () => {
  const cursor = new TreeCursor();
  const type = (text, now) =>
    [...text].map((character) => {
      cursor.moveTo(
        items,
        cursor.type(character, items, () => '', now),
      );
      return cursor.key.value;
    });
  expect(type('apix', 1000)).toEqual(['app', 'app', 'api', 'api']);
  expect(type('aaa', 3000)).toEqual(['Assets', 'app', 'api']);
});

test('rows are marked singly and in ranges, and the cursor outlasts its row', () => {
  const cursor = new TreeCursor();
  const chosen = (rows = items) => cursor.chosen(rows).map(({ key }) => key);
  cursor.moveTo(items, 1);
  cursor.moveTo(items, 4, 'range');
  cursor.moveTo(items, 3, 'range');
  expect(chosen()).toEqual(['app', 'main', 'api']);
  cursor.moveTo(items, 2, 'toggle');
  expect(chosen()).toEqual(['app', 'api']);
  cursor.moveTo(items, 4);
  expect(chosen(items.toSpliced(4, 1))).toEqual(['b']);
});
