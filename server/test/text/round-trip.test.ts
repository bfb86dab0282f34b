import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editsBetween } from '#shared/text/edits.ts';
import { encodingIds } from '#shared/text/encodings.ts';
import { restoreLineEnds } from '#shared/text/line-ends.ts';
import { editorText } from '#shared/text/lines.ts';
import { bytesFor } from '../../src/text/bytes.ts';
import { encodingOf } from '../../src/text/detect.ts';
import { decode, decodePart, encodePart, markOf } from '../../src/text/encoding.ts';

const seeded = { seed: 20261220, numRuns: 1500 };
const anyEncoding = fc.constantFrom(...encodingIds);
const ends = fc.constantFrom('\n', '\r\n', '\r');
const characters = fc.constantFrom(...'ab ?\\~\téüß€“Жяλ日本語あｱ表한中😀\u2028');
const unitOf = (encoding) => encodePart('\n', encoding).length;
const heldBy = (encoding) => (character) => decodePart(encodePart(character, encoding), encoding) === character;

/** What a save does with an editor's text. */
function saved(original, encoding, change) {
  const text = decode(original, encoding);
  return bytesFor('f', restoreLineEnds(text, change(editorText(text))), encoding, original);
}

/** Any bytes at all that make whole units of the encoding and end no line. */
function junk(encoding) {
  const unit = unitOf(encoding);
  return fc
    .uint8Array({ maxLength: 16 })
    .map((bytes) => Buffer.from(bytes.slice(0, bytes.length - (bytes.length % unit))))
    .filter((bytes) => !/[\r\n\ufeff]/.test(decodePart(bytes, encoding)));
}

test('any bytes, read in any encoding and saved unedited, are the same', () => {
  fc.assert(
    fc.property(anyEncoding, fc.uint8Array({ maxLength: 60, size: 'max' }), (encoding, content) => {
      const original = Buffer.concat([markOf(encoding), content]);
      fc.pre(!decode(original, encoding).startsWith('\ufeff'));
      expect(saved(original, encoding, (text) => text)).toEqual(original);
    }),
    seeded,
  );
});

test('a text is written so that it reads back the same, or is refused', () => {
  fc.assert(
    fc.property(anyEncoding, fc.array(fc.oneof(characters, ends)), (encoding, parts) => {
      const write = () => bytesFor('f', parts.join(''), encoding);
      const refused = parts.find((part) => !heldBy(encoding)(part));
      if (refused) expect(write).toThrow(`“${refused}”`);
      else expect(decode(write(), encoding)).toBe(parts.join(''));
    }),
    seeded,
  );
});

test('Unicode is recognised by its bytes alone', async () => {
  const unicode = fc.constantFrom(...encodingIds.filter((id) => id.startsWith('utf')));
  await fc.assert(
    fc.asyncProperty(unicode, fc.array(fc.oneof(characters, ends)), async (encoding, parts) => {
      expect(await encodingOf(bytesFor('f', `let a = ${parts.join('')};\n`, encoding))).toBe(encoding);
    }),
    { ...seeded, numRuns: 300 },
  );
});

test('after an edit in one line, every byte outside the edit is the same', () => {
  const cases = anyEncoding.chain((encoding) => {
    const put = (text) => encodePart(text, encoding);
    // The spaces end any damaged code, and keep a CR apart from the next line's LF.
    const stretch = junk(encoding).map((bytes) => Buffer.concat([put(' '), bytes, put('   ')]));
    const lines = fc.array(fc.tuple(stretch, ends.map(put)), { maxLength: 4 }).map((all) => all.flat());
    return fc.record({
      encoding: fc.constant(encoding),
      head: fc.tuple(lines, stretch).map(([above, start]) => Buffer.concat([markOf(encoding), ...above, start])),
      tail: fc
        .tuple(stretch, fc.option(fc.tuple(ends.map(put), lines)))
        .map(([rest, below]) => Buffer.concat([rest, ...(below?.flat() ?? [])])),
      typed: fc.array(characters).map((all) => all.filter(heldBy(encoding)).join('')),
    });
  });
  fc.assert(
    fc.property(cases, ({ encoding, head, tail, typed }) => {
      const file = (middle) => Buffer.concat([head, encodePart(middle, encoding), tail]);
      const result = saved(file('<OLD>'), encoding, (text) => text.replace('<OLD>', () => typed));
      expect(result).toEqual(file(typed));
    }),
    seeded,
  );
});

test('line ends are restored without changing the lines', () => {
  const text = (end) =>
    fc.array(fc.oneof(fc.constantFrom('a', 'b', ''), end), { size: 'medium' }).map((all) => all.join(''));
  fc.assert(
    fc.property(text(ends), text(fc.constant('\n')), (original, edited) => {
      expect(editorText(restoreLineEnds(original, edited))).toBe(edited);
    }),
    seeded,
  );
});

test('the edits between two texts make one of the other, and part no character', () => {
  const text = fc.array(fc.constantFrom(...'ab \n\r😀😁𐐀'), { size: 'medium' }).map((all) => all.join(''));
  fc.assert(
    fc.property(text, text, (before, after) => {
      const edits = editsBetween(before, after);
      const apply = (now, { start, end, text }) => now.slice(0, start) + text + now.slice(end);
      expect(edits.reduceRight(apply, before)).toBe(after);
      for (const { start, end, text } of edits) expect(`${before.slice(start, end)} ${text}`).not.toMatch(/\p{Cs}/u);
    }),
    seeded,
  );
});

test('thousands of edits at once leave the other lines their own ends', () => {
  const lines = Array.from({ length: 30_000 }, (_, index) => `line ${index}${index % 3 ? '\n' : '\r\n'}`);
  const kept = lines.filter((_, index) => index % 7 > 0).join('');
  expect(restoreLineEnds(lines.join(''), editorText(kept))).toBe(kept);
});
