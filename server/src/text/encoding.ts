import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type { Encoding } from '#shared/text/encodings.ts';

/** Enough to meet a NUL in any ordinary binary format. */
export const SNIFF_BYTES = 8000;

/** UTF-32's come first, since one of them begins like UTF-16's. */
const marks = new Map<Encoding, Buffer>([
  ['utf-32le', Buffer.from([0xff, 0xfe, 0, 0])],
  ['utf-32be', Buffer.from([0, 0, 0xfe, 0xff])],
  ['utf-16le', Buffer.from([0xff, 0xfe])],
  ['utf-16be', Buffer.from([0xfe, 0xff])],
  ['utf-8-bom', Buffer.from([0xef, 0xbb, 0xbf])],
]);

let loaded: typeof import('iconv-lite') | undefined;

/** Most workspaces never need its tables. */
function iconv(): typeof import('iconv-lite') {
  loaded ??= createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
  return loaded;
}

/** The byte-order mark that a file in this encoding begins with, which may be empty. */
export function markOf(encoding: Encoding): Buffer {
  return marks.get(encoding) ?? Buffer.alloc(0);
}

export function hasMark(bytes: Buffer, encoding: Encoding): boolean {
  const mark = markOf(encoding);
  return mark.equals(bytes.subarray(0, mark.length));
}

export function withoutMark(bytes: Buffer, encoding: Encoding): Buffer {
  return hasMark(bytes, encoding) ? bytes.subarray(markOf(encoding).length) : bytes;
}

/** The encoding that bytes are marked with or prove, or `unknown`. Gives `undefined` if they have a NUL and no mark. */
export function detectEncoding(bytes: Buffer): Encoding | 'unknown' | undefined {
  const marked = [...marks.keys()].find((encoding) => hasMark(bytes, encoding));
  if (marked) return marked;
  if (bytes.subarray(0, SNIFF_BYTES).includes(0)) return undefined;
  return isUtf8(bytes) ? 'utf-8' : 'unknown';
}

/** Decodes bytes from anywhere in a file. What is not valid becomes U+FFFD. */
export function decodePart(bytes: Buffer, encoding: Encoding): string {
  if (encoding.startsWith('utf-8')) return bytes.toString();
  if (encoding.startsWith('utf-16')) return new TextDecoder(encoding.slice(0, 8), { ignoreBOM: true }).decode(bytes);
  return iconv().decode(bytes, encoding, { stripBOM: false });
}

/** Unchecked: what the encoding can't hold becomes something else. Files are written through `text/bytes.ts`. */
export function encodePart(text: string, encoding: Encoding): Buffer {
  if (encoding.startsWith('utf-8')) return Buffer.from(text);
  if (encoding.startsWith('utf-16le')) return Buffer.from(text, 'utf16le');
  if (encoding.startsWith('utf-16be')) return Buffer.from(text, 'utf16le').swap16();
  return iconv().encode(text, encoding, { addBOM: false });
}

/** A file's text, without its byte-order mark. An unknown encoding is read as Latin-1. */
export function decode(bytes: Buffer, encoding: Encoding | 'unknown'): string {
  return encoding === 'unknown' ? bytes.toString('latin1') : decodePart(withoutMark(bytes, encoding), encoding);
}

/** Reads a file of settings in whichever encoding an editor saved it. */
export function decodeText(bytes: Buffer): string {
  return decode(bytes, detectEncoding(bytes) ?? 'utf-8');
}
