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
