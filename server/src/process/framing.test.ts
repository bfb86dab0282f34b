import fc from 'fast-check';
import { expect, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { FrameReader, frame } from './framing.ts';

function read(chunks) {
  const result = { messages: [], stray: '' };
  const reader = new FrameReader(
    (message) => result.messages.push(message),
    (text) => {
      result.stray += text;
    },
  );
  for (const chunk of chunks) reader.push(Buffer.from(chunk));
  return result;
}

test('messages and stray text come out whole, however the bytes are cut', () => {
  const text = fc.oneof(
    fc.string({ unit: 'grapheme', size: 'medium' }),
    fc.constantFrom('Content-Length: 3\r\n\r\n', '\r\n\r\n'),
  );
  const noise = fc.oneof(
    fc.string({ unit: 'grapheme', maxLength: 200, size: 'max' }),
    fc.constantFrom('', 'Content', 'Content-Length: many\n!', 'done\r\n\r\n'),
  );
  const check = (parts, cuts) => {
    const bytes = Buffer.from(parts.map(([stray, message]) => stray + frame(message)).join(''));
    const ends = [...cuts.map((cut) => cut % bytes.length).sort((a, b) => a - b), bytes.length];
    expect(read(ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end)))).toEqual({
      messages: parts.map(([, message]) => message),
      stray: parts.map(([stray]) => stray).join(''),
    });
  };
  fc.assert(
    fc.property(
      fc.array(fc.tuple(noise, text), { minLength: 1 }),
      fc.array(fc.nat(), { maxLength: 60, size: 'max' }),
      check,
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('lengths are in bytes', () => {
  expect(frame('é😀')).toBe('Content-Length: 6\r\n\r\né😀');
});

test('headers may come in any order and case, a byte at a time', () => {
  const stream =
    'content-type: application/json; charset=utf-8\r\nCONTENT-LENGTH:2\r\n\r\n{}Content-Length: 1\nContent-Type: x\n\n7';
  expect(read([...stream])).toEqual({ messages: ['{}', '7'], stray: '' });
});

test('a length at the limit is awaited, and one past it is refused at once', () => {
  expect(read([`Content-Length: ${limits.messageBytes}\r\n\r\n`]).messages).toEqual([]);
  expect(() => read([`Content-Length: ${limits.messageBytes + 1}\r\n\r\n`])).toThrow('the limit is');
});
