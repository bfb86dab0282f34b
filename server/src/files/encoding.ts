import { isUtf8 } from 'node:buffer';

/** An encoding that a file marks or that its bytes prove, or `unknown`. */
export type Encoding = 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16be' | 'unknown';

/** Enough to meet a NUL in any ordinary binary format. */
const SNIFF_BYTES = 8000;

/** Gives `undefined` for bytes that aren't text. */
export function detectEncoding(bytes: Buffer): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.subarray(0, SNIFF_BYTES).includes(0)) return undefined;
  if (!isUtf8(bytes)) return 'unknown';
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 'utf-8-bom' : 'utf-8';
}

/** The text without its byte-order mark. An unknown encoding is read as Latin-1, to be looked at only. */
export function decode(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'unknown') return bytes.toString('latin1');
  return new TextDecoder(encoding === 'utf-8-bom' ? 'utf-8' : encoding).decode(bytes);
}

export function encode(text: string, encoding: Exclude<Encoding, 'unknown'>): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-8-bom') return Buffer.from(`\ufeff${text}`);
  const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
  return encoding === 'utf-16le' ? bytes : bytes.swap16();
}

/** Reads a file of settings in whichever encoding an editor saved it. */
export function decodeText(bytes: Buffer): string {
  return decode(bytes, detectEncoding(bytes) ?? 'utf-8');
}
