// Decoding loses things: invalid bytes, and which of two codes stood for a character. So a file's new bytes are
// its old ones, with only the edits encoded.
import { basename } from 'node:path';
import { Failure } from '#shared/errors.ts';
import { type Edit, editsBetween, lineEditsBetween } from '#shared/text/edits.ts';
import { type Encoding, encodingName } from '#shared/text/encodings.ts';
import { ANY_LINE_END } from '#shared/text/lines.ts';
import { decodePart, encodePart, markOf, withoutMark } from './encoding.ts';

const STRIDE = 512;
const LONGEST_CODE = 4;

interface Source {
  /** Without a byte-order mark. */
  bytes: Buffer;
  text: string;
  encoding: Encoding;
}

/** Gives a function from offsets in the text, which must be asked in order, to offsets in the bytes. */
function byteOffsets({ bytes, text, encoding }: Source): (offset: number) => number {
  let [at, byte] = [0, 0];
  const oneCode = (): void => {
    // A damaged code is as long as still reads as one U+FFFD; a sound one is as short as reads at all.
    const damaged = text[at] === '\ufffd';
    for (let tried = 0; tried < LONGEST_CODE; tried++) {
      const code = bytes.subarray(byte, byte + (damaged ? LONGEST_CODE - tried : tried + 1));
      const read = decodePart(code, encoding);
      if (damaged ? read !== '\ufffd' : read === '' || !text.startsWith(read, at)) continue;
      [at, byte] = [at + read.length, byte + code.length];
      return;
    }
    [at, byte] = [at + 1, byte + 1];
  };
  return (offset) => {
    let stride = STRIDE;
    while (at < offset) {
      const run = text.slice(at, Math.min(offset, at + stride));
      const expected = encodePart(run, encoding);
      if (!/[\ufffd\p{Cs}]/u.test(run) && expected.equals(bytes.subarray(byte, byte + expected.length))) {
        [at, byte] = [at + run.length, byte + expected.length];
        stride = Math.min(STRIDE, stride * 2);
      } else if (run.length > 1) stride = run.length >> 1;
      else oneCode();
    }
    return byte;
  };
}

function holds(text: string, encoding: Encoding): boolean {
  // Some tables give U+FFFD one of their undefined bytes.
  if (text.includes('\ufffd') && !encoding.startsWith('utf') && encoding !== 'gb18030') return false;
  return decodePart(encodePart(text, encoding), encoding) === text;
}

/** Encodes the part of `text` from `start` up to `end`, or fails by naming the first character that can't be. */
function encodeChecked(path: string, text: string, encoding: Encoding, start = 0, end = text.length): Buffer {
  const part = text.slice(start, end);
  if (holds(part, encoding)) return encodePart(part, encoding);
  const character = [...new Set(part)].find((one) => !holds(one, encoding)) ?? part.charAt(0);
  const lines = text.slice(0, start + part.indexOf(character)).split(ANY_LINE_END);
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  throw new Failure(
    'unencodable',
    `${encodingName(encoding)} can't hold “${character}” (U+${code}), on line ${lines.length} of ${basename(path)}.`,
    { detail: `${path}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}` },
  );
}

function spliced(path: string, source: Source, text: string, edits: Edit[]): Buffer | undefined {
  const byteAt = byteOffsets(source);
  const parts: Buffer[] = [];
  let [kept, shift] = [0, 0];
  for (const { start, end, text: added } of edits) {
    parts.push(source.bytes.subarray(kept, byteAt(start)));
    parts.push(encodeChecked(path, text, source.encoding, start + shift, start + shift + added.length));
    kept = byteAt(end);
    shift += added.length - (end - start);
  }
  const bytes = Buffer.concat([...parts, source.bytes.subarray(kept)]);
  // A damaged code can join with what is put beside it, and read as something else.
  return decodePart(bytes, source.encoding) === text ? bytes : undefined;
}

function body(path: string, text: string, encoding: Encoding, old: Buffer): Buffer {
  const source = { bytes: old, text: decodePart(old, encoding), encoding };
  const lossless = holds(source.text, encoding) && encodePart(source.text, encoding).equals(old);
  if (lossless) return encodeChecked(path, text, encoding);
  return (
    spliced(path, source, text, editsBetween(source.text, text)) ??
    spliced(path, source, text, lineEditsBetween(source.text, text)) ??
    encodeChecked(path, text, encoding)
  );
}

/** The bytes of a file that reads as `text`. Those of `original`, in the same encoding, stay wherever the text does. */
export function bytesFor(path: string, text: string, encoding: Encoding, original: Buffer = Buffer.alloc(0)): Buffer {
  return Buffer.concat([markOf(encoding), body(path, text, encoding, withoutMark(original, encoding))]);
}
