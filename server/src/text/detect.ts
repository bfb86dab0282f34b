import { isAscii } from 'node:buffer';
import { type Encoding, encodingIds } from '#shared/text/encodings.ts';
import { decodePart, detectEncoding, hasMark, SNIFF_BYTES } from './encoding.ts';

/** What bytes show of themselves: an encoding, or that they are ASCII, in some older encoding, or not text. */
export type Evidence = Encoding | 'ascii' | 'unknown' | 'binary';

export interface Choice {
  encoding: Encoding;
  /** What the bytes showed when it was made. */
  evidence: string;
}

const bare = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

const aliases = new Map<string, Encoding>([
  ...encodingIds.filter((id) => !id.startsWith('utf')).map((id): [string, Encoding] => [bare(id), id]),
  ...encodingIds
    .filter((id) => id.startsWith('windows'))
    .map((id): [string, Encoding] => [id.replace('windows-', 'cp'), id]),
  ['latin1', 'iso-8859-1'],
  ['latin2', 'iso-8859-2'],
  ['latin9', 'iso-8859-15'],
  ['macroman', 'macintosh'],
  ['sjis', 'shift_jis'],
  ['cp932', 'shift_jis'],
  ['gb2312', 'gbk'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
]);

/** Source files have ASCII in them, and no control characters; binary data that passes for both is rare. */
function unmarkedUtf16(bytes: Buffer): Encoding | undefined {
  if (bytes.length % 2 === 1 || bytes.length < 4) return undefined;
  const plainShare = (encoding: Encoding): number => {
    const text = decodePart(bytes.subarray(0, SNIFF_BYTES), encoding).replace(/\ufffd$/, '');
    if (/[^\P{Cc}\t\n\r\f]|[\p{Co}\p{Cn}\ufffd]/u.test(text)) return 0;
    return (text.match(/[\t\n\r -~]/g)?.length ?? 0) / text.length;
  };
  const [little, big] = [plainShare('utf-16le-bare'), plainShare('utf-16be-bare')];
  if (Math.max(little, big) < 0.1) return undefined;
  return little >= big ? 'utf-16le-bare' : 'utf-16be-bare';
}

export function evidenceOf(bytes: Buffer): Evidence {
  const found = detectEncoding(bytes) ?? unmarkedUtf16(bytes) ?? 'binary';
  return found === 'utf-8' && isAscii(bytes) ? 'ascii' : found;
}

/** The encoding named in a comment on one of the first two lines, as Python, Ruby and Emacs have it. */
function declared(bytes: Buffer): Encoding | undefined {
  const name = /^(?:.*\r?\n)?[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)/.exec(bytes.toString('latin1', 0, 500))?.[1];
  return aliases.get(bare(name ?? ''));
}

/** The same encoding, with or without a byte-order mark as the bytes are. */
export function fitted(bytes: Buffer, encoding: Encoding): Encoding {
  const pairs: [marked: Encoding, unmarked: Encoding][] = [
    ['utf-8-bom', 'utf-8'],
    ['utf-16le', 'utf-16le-bare'],
    ['utf-16be', 'utf-16be-bare'],
  ];
  const pair = pairs.find((both) => both.includes(encoding));
  return pair ? pair[hasMark(bytes, pair[0]) ? 0 : 1] : encoding;
}

/** The encoding to read a file in, or `undefined` if it isn't text. `configured` is from `.editorconfig`. */
export async function encodingOf(bytes: Buffer, choice?: Choice, configured?: Encoding): Promise<Encoding | undefined> {
  if (bytes.length === 0) return choice?.encoding ?? configured ?? 'utf-8';
  const evidence = evidenceOf(bytes);
  if (choice?.evidence === evidence) return choice.encoding;
  // Past here a choice is only a hint, since another program has converted the file or added to it.
  if (evidence !== 'ascii' && evidence !== 'unknown') return evidence === 'binary' ? undefined : evidence;
  if (choice && !choice.encoding.startsWith('utf')) return choice.encoding;
  const hint = declared(bytes) ?? (configured?.startsWith('utf') ? undefined : configured);
  // What is called Latin-1 is Windows-1252 when it has that encoding's quotes and dashes.
  if (hint === 'iso-8859-1' && bytes.some((byte) => byte >= 0x80 && byte < 0xa0)) return 'windows-1252';
  return hint ?? (evidence === 'ascii' ? 'utf-8' : (await import('./guess.ts')).guessEncoding(bytes));
}
