import { expect, test } from 'vitest';
import { matchIn } from './match.ts';
import { applyEdits, expand } from './replace.ts';

test('a template names groups, the match and escapes', () => {
  const match = { ...matchIn('ab', 1, 0, 2), groups: ['a', '$1'] };
  expect(expand('$2$1 $& $0 $10 $3 $$1 \\t\\\\n', match)).toBe('$1a ab ab a0 $3 $1 \t\\n');
});

test('edits keep mixed line ends, and a new line takes the end of its own', () => {
  const edits = [
    { match: matchIn('a a', 2, 2, 3), text: 'y\nz' },
    { match: matchIn('a a', 2, 0, 1), text: '$&' },
    { match: matchIn('a', 4, 0, 1), text: '' },
  ];
  expect(applyEdits('1\na a\r\n3\ra', edits).text).toBe('1\n$& y\r\nz\r\n3\r');
});

test('a match that has moved, or whose line has changed or gone, is skipped', () => {
  const edits = [{ match: matchIn('let id', 2, 4, 6), text: 'key' }];
  for (const text of ['\n let id', '\nlet idle', 'let id']) expect(applyEdits(text, edits)).toEqual({ text, made: [] });
});
