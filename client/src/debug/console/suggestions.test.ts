import { expect, test } from 'vitest';
import { suggestionsFrom } from './suggestions.ts';

const completed = (line, ...targets) =>
  suggestionsFrom(
    line,
    targets.map((label) => ({ label })),
  ).map(({ start, text }) => line.slice(0, start) + text);

test('a target replaces the word being typed, whatever its case', () => {
  expect(completed('1 + point.NA', 'name', 'size', 'nan')).toEqual(['1 + point.name', '1 + point.nan']);
});

test('a target that repeats what comes before the word is not doubled', () => {
  expect(completed('point->ne', 'point->next')).toEqual(['point->next']);
});

test('private names come last, and what is already typed in full is not offered', () => {
  expect(completed('a.', '_b', 'c')).toEqual(['a.c', 'a._b']);
  expect(completed('total', 'total')).toEqual([]);
});

test('an empty text or sort text stands for the label', () => {
  const targets = ['nb', 'na'].map((label) => ({ label, text: '', sortText: '' }));
  expect(suggestionsFrom('n', targets).map(({ text }) => text)).toEqual(['na', 'nb']);
});

test.each([0, 1])('a range that is counted from %i is replaced', (base) => {
  const targets = [
    { label: 'a-b', text: "['a-b']", start: 3 + base, length: 2 },
    { label: 'other', start: 4 + base, length: 1 },
  ];
  expect(suggestionsFrom('map.a', targets)).toMatchObject([{ text: "['a-b']", start: 3 }]);
});

test('a text that starts at the caret is inserted, and a range that ends elsewhere is not believed', () => {
  expect(suggestionsFrom('se', [{ label: 'ttings', start: 3 }])).toMatchObject([{ text: 'ttings', start: 2 }]);
  expect(suggestionsFrom('List.o', [{ label: 'of', start: 0, length: 2 }])).toMatchObject([{ text: 'of', start: 5 }]);
});

test('the caret goes to the end of the text, unless the target selects a part of it', () => {
  const targets = [
    { label: 'a' },
    { label: 'b()', selectionStart: 2 },
    { label: 'c(x)', selectionStart: 2, selectionLength: 9 },
  ];
  expect(suggestionsFrom('', targets).map(({ selected }) => selected)).toEqual([
    [1, 1],
    [2, 2],
    [2, 4],
  ]);
});
