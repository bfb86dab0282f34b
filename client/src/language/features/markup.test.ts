import { expect, test } from 'vitest';
import { withTagsAsText } from './markup.ts';

test('tags in prose are escaped', () => {
  expect(withTagsAsText('A Vec<T> of `x`, <b>so</b>')).toBe('A Vec\\<T> of `x`, \\<b>so\\</b>');
  expect(withTagsAsText('```\n<a>\n```\n<a>')).toBe('```\n<a>\n```\n\\<a>');
});

test.each([
  '`<a>`',
  '``a`<b>``',
  '```rust\nVec<T>',
  '    Vec<T>',
  '\\<a>',
  '<https://example.org>',
  '[a](<b c>)',
  'a < b',
])('%j stays as it is', (text) => expect(withTagsAsText(text)).toBe(text));
