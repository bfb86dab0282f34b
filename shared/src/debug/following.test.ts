import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linesOf } from '../text/lines.ts';
import { follow, locate, statementOf } from './following.ts';

const lineAfter = (before, after, line) => follow(linesOf(before), linesOf(after))({ line }).line;

test.each([
  ['lines added above and below', 'a()\nb()\nc()', 'x()\na()\ny()\nb()\nc()\nz()', 2, 4],
  ['a like line added just above', 'go()\ntotal += b\nend()', 'begin()\ntotal += a\ntotal += b\nstop()', 2, 3],
  ['new indentation, quotes and semicolons', "if(a){\nsay('x')\n}", 'first;\nif (a) {\n  say("x");\n}', 2, 3],
  ['a call split over lines', 'a(1, 2)\nb(3, 4)\nc(5)', 'a(\n  1,\n  2,\n)\nb(\n  3,\n  4,\n)\nc(5)', 2, 5],
  ['a call joined into one line', 'a(\n  1,\n  2,\n)\nb(\n  3,\n)', 'a(1, 2)\nb(3)', 5, 2],
  ['a statement that was edited', 'a()\nlet sum = 1\nb()', 'a()\nnew()\nconst sum = 2\nb()', 2, 3],
  ['a function moved down', 'f\n one\ng\n two\n three\n four', 'g\n two\n three\n four\nf\n one', 2, 6],
  ['a closing brace', 'f {\na\n}\ng {\nb\n}', 'x\nf {\na\nmore\n}\ng {\nc\n}', 3, 5],
  ['other line ends and scripts', '甲()\r\n乙()\r\n丙()', '零()\n甲()\n乙()\n丁()', 2, 3],
])('a line is followed through %s', (_, before, after, line, expected) => {
  expect(lineAfter(before, after, line)).toBe(expected);
});

test('a place whose line has gone is lost, and put where that line was', () => {
  expect(follow(['a', 'b', 'c'], ['a', 'c'])({ line: 2 })).toEqual({ line: 2, lost: true });
});

test('a column follows its word', () => {
  const move = follow(['x.map(v=>twice(v))'], ['x.map(', '  (v) => twice(v),', ')']);
  expect(move({ line: 1, column: 10 })).toEqual({ line: 2, column: 10 });
});

test('a statement is located at its own line first, then at the nearest that holds it', () => {
  const lines = ['i++;', 'a', 'b', 'i ++', 'c'];
  const statement = statementOf('  i++');
  expect([1, 2, 3, 5].map((line) => locate(lines, statement, line))).toEqual([1, 1, 4, 4]);
  expect(locate(lines, 'absent', 3)).toBe(3);
});

test('every statement that outlasts insertions, deletions and formatting is found', () => {
  const fate = fc.constantFrom('keep', 'keep', 'drop', 'indent', 'split', 'precede');
  fc.assert(
    fc.property(fc.array(fate, { minLength: 1, maxLength: 40 }), (fates) => {
      const before = fates.map((_, index) => `call${index}(left,right)`);
      const after = fates.flatMap(
        (what, index) =>
          ({
            keep: [before[index]],
            drop: [],
            indent: [`    call${index}(left, right);`],
            split: [`call${index}(`, '  left,', '  right,', ');'],
            precede: ['}', `added${index}()`, before[index]],
          })[what],
      );
      const move = follow(before, after.length > 0 ? after : ['']);
      for (const [index, what] of fates.entries()) {
        const { line } = move({ line: index + 1 });
        expect(line).toBeGreaterThanOrEqual(1);
        expect(line).toBeLessThanOrEqual(Math.max(1, after.length));
        if (what !== 'drop') expect(after[line - 1]).toContain(`call${index}(`);
      }
    }),
    { seed: 5, numRuns: 500 },
  );
});
