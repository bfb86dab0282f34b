import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConsoleLines, visibleLines } from './lines.ts';

function linesOf(...pieces) {
  const log = new ConsoleLines();
  for (const piece of pieces)
    log.append([{ sessionId: 1, category: 'stdout', ...(typeof piece === 'string' ? { text: piece } : piece) }]);
  return log.lines;
}

const texts = (lines) => lines.map(({ text }) => text);

test('the lines are the same however the output is cut', () => {
  const piece = fc.array(fc.constantFrom('a', 'b', '\n', '\r', '\r\n')).map((parts) => parts.join(''));
  const check = (pieces) => {
    expect(texts(linesOf(...pieces))).toEqual(texts(linesOf(pieces.join(''))));
  };
  fc.assert(fc.property(fc.array(piece), check), { seed: 1 });
});

test('a carriage return starts the line over', () => {
  expect(texts(linesOf('10%\r', '50%\r100%', '\r\ndone\n'))).toEqual(['100%', 'done']);
});

test('a colour carries over to later lines until it is reset', () => {
  expect(linesOf('\x1b[31ma\nb\x1b[0m\nc\n').map(({ style }) => style)).toEqual(['', '\x1b[31m', '']);
});

test('other kinds of entry do not join an unfinished line', () => {
  expect(texts(linesOf('a', { category: 'stderr', text: 'b' }, { category: 'result', text: 'c\nd' }))).toEqual([
    'a',
    'b',
    'c\nd',
  ]);
});

test('a closed group hides what it holds, except from a filter', () => {
  const lines = linesOf(
    { text: 'outer', group: 'start' },
    { text: 'inner', group: 'startCollapsed' },
    'deep\n',
    { text: '', group: 'end' },
    'near\n',
    { text: '', group: 'end' },
    'after\n',
  );
  expect(texts(visibleLines(lines, '', new Set()))).toEqual(['outer', 'inner', 'near', 'after']);
  expect(texts(visibleLines(lines, '', new Set([lines[0].id])))).toEqual(['outer', 'after']);
  expect(texts(visibleLines(lines, 'E !er', new Set()))).toEqual(['deep', 'near']);
});
