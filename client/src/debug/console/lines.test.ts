import fc from 'fast-check';
import { expect, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { ConsoleLines, linesAt, shownText, visibleLines } from './lines.ts';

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

test("echoes join the terminal's lines, whichever comes first and however the text is cut", () => {
  const variable = (variablesReference) => ({ name: '', value: '', variablesReference });
  const echoes = [
    { text: 'g\n', group: 'start' },
    { text: '  {\n    a: 1\n  }\n', variable: variable(1) },
    { text: '', group: 'end' },
    { text: 'never printed\n', variable: variable(2) },
    { text: '[]\n', variable: variable(3) },
    { text: '[]\n', variable: variable(4) },
  ].map((entry) => ({ ...entry, text: '', echo: entry.text }));
  const screen = 'g\r\nraw\r\n  {\r\n    a: 1\r\n  }\r\n[]\r\nplain\r\n[]\r\n';
  const places = fc.array(fc.nat(screen.length), { minLength: echoes.length, maxLength: echoes.length });
  const property = fc.property(places, (cuts) => {
    cuts.sort((a, b) => a - b);
    const pieces = echoes.flatMap((echo, at) => [screen.slice(cuts[at - 1] ?? 0, cuts[at]), echo]);
    const lines = linesOf(...pieces, screen.slice(cuts.at(-1)));
    expect(lines.map((line) => [shownText(line), line.groups.length, line.variable?.variablesReference])).toEqual([
      ['g', 0, undefined],
      ['raw', 1, undefined],
      ['{\n  a: 1\n}', 1, 1],
      ['[]', 0, 3],
      ['plain', 0, undefined],
      ['[]', 0, 4],
    ]);
  });
  fc.assert(property, { seed: 1 });
});

test('the lines at a moment are those printed before the program left it, an unfinished one as far as it went', () => {
  const log = new ConsoleLines();
  const printed = [
    [undefined, 'one\n10%'],
    [1, '\r50%'],
    [1, '\r60%'],
    [3, '\r100%\ntwo\n'],
  ];
  log.append(printed.map(([after, text]) => ({ sessionId: 1, category: 'stdout', after, text })));
  const at = (index) =>
    linesAt(log.lines, index)
      .map(({ text }) => text)
      .join('|');
  expect([1, 2, 3, 4].map(at)).toEqual(['one|10%', 'one|60%', 'one|60%', 'one|100%|two']);
});

test('one line past the limit keeps its end, and the lines after it follow', () => {
  const piece = 'x'.repeat(limits.consoleCharacters / 4);
  const log = new ConsoleLines();
  const print = (text) => log.append([{ sessionId: 1, category: 'stdout', text }]);
  for (let count = 0; count < 4; count++) print(piece);
  expect([log.characters, log.dropped]).toEqual([limits.consoleCharacters, false]);
  print('end\nnext');
  expect(log.dropped).toBe(true);
  expect(log.lines.map(({ text }) => text.slice(-5))).toEqual(['xxend', 'next']);
  expect(log.characters).toBe(log.lines[0].text.length + 4);
});
