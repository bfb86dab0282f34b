import fc from 'fast-check';
import { expect, test } from 'vitest';
import { carry } from './carry.ts';

function spotOf(text, offset) {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: lines.at(-1).length + 1 };
}

test('a character is carried to where the edits put it, unless one replaces it', () => {
  const filler = fc.string({ unit: fc.constantFrom('a', ' ', '\n'), maxLength: 12 });
  const cuts = fc.uniqueArray(fc.nat(25), { maxLength: 6 });
  fc.assert(
    fc.property(filler, filler, cuts, filler, (head, tail, offsets, text) => {
      const before = `${head}X${tail}`;
      const ends = offsets.filter((offset) => offset <= before.length).sort((a, b) => b - a);
      let after = before;
      const edits = [];
      for (let index = 0; index < ends.length; index += 2) {
        const [end, start = end] = ends.slice(index, index + 2);
        const [from, to] = [spotOf(before, start), spotOf(before, end)];
        const range = {
          startLineNumber: from.line,
          startColumn: from.column,
          endLineNumber: to.line,
          endColumn: to.column,
        };
        edits.push({ range, text });
        after = after.slice(0, start) + text + after.slice(end);
      }
      const expected = after.includes('X') ? spotOf(after, after.indexOf('X')) : undefined;
      expect(carry(spotOf(before, head.length), edits)).toEqual(expected);
    }),
    { seed: 5, numRuns: 1000 },
  );
});
