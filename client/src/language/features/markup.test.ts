import { expect, test } from 'vitest';
import { showTags, withTagsAsText } from './markup.ts';

test('tags in prose are escaped', () => {
  expect(withTagsAsText('A Vec<T> of `x`, <b>so</b>')).toBe('A Vec\\<T> of `x`, \\<b>so\\</b>');
  expect(withTagsAsText('```\n<a>\n```\n<a>')).toBe('```\n<a>\n```\n\\<a>');
});

test("a hover's bare strings are Markdown, and a completion's are not", () => {
  const code = { language: 'rust', value: 'Vec<T>' };
  const answers = [{ contents: 'Vec<T>' }, { contents: ['<T>', code] }, { documentation: 'Vec<T>' }];
  showTags(answers);
  expect(answers).toEqual([{ contents: 'Vec\\<T>' }, { contents: ['\\<T>', code] }, { documentation: 'Vec<T>' }]);
  expect(code.value).toBe('Vec<T>');
});

test("the tooltips of an inlay hint and of its parts are escaped, and its label isn't", () => {
  const hint = (value) => {
    const tooltip = () => ({ kind: 'markdown', value });
    return { tooltip: tooltip(), label: [{ value: 'Vec<T>', tooltip: tooltip() }] };
  };
  const hints = [hint('<T>')];
  showTags(hints);
  expect(hints).toEqual([hint('\\<T>')]);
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
