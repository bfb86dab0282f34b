// Statistical detectors need more text than a comment or two, so each candidate is marked by how much its reading
// looks like writing, and chardet only tips the balance.
import chardet from 'chardet';
import type { Encoding } from '#shared/text/encodings.ts';
import { decodePart, encodePart } from './encoding.ts';

const SAMPLE_BYTES = 8192;
const CHARDET_WEIGHT = 0.25;

/** How likely a character is between its neighbours, from 0 to 1. */
type Judge = (character: string, before: string, after: string, encoding: Encoding) => number;

const isAsciiLetter = (character: string): boolean => /[a-z]/i.test(character);

/** Accented letters stand among plain ones. */
function latin(usual: RegExp, weight: number): Judge {
  return (character, before, after) => {
    const alone = before < '\x80' && after < '\x80';
    const inWord = isAsciiLetter(before) && isAsciiLetter(after);
    if (/[’–—…·´\u00a0]/.test(character)) return alone ? 0.75 : 0.4;
    if (/[“”‘„€£¥¢©®°«»¿¡§±µ×÷™•²³¼½¾ºª]/.test(character)) return inWord ? 0.2 : alone ? 0.75 : 0.4;
    if (!usual.test(character)) return 0.1;
    if (/\p{Ll}/u.test(before) && /\p{Lu}/u.test(character)) return 0.2;
    return weight * (isAsciiLetter(before) || isAsciiLetter(after) ? 1 : alone ? 0.8 : 0.25);
  };
}

/** Another alphabet's letters stand among their own, mostly in lower case. */
function alphabet(letters: RegExp, weight: number): Judge {
  return (character, before, after) => {
    if (/[«»–—…№“”„]/.test(character)) return 0.6;
    if (!letters.test(character) || isAsciiLetter(before) || isAsciiLetter(after)) return 0;
    if (!letters.test(before) && !letters.test(after)) return 0.4;
    if (!/\p{Lu}/u.test(character) || !letters.test(before)) return weight;
    return /\p{Ll}/u.test(before) ? 0 : 0.5;
  };
}

/** Each of these standards gives its everyday characters one range of first bytes. */
function ideographs(first: number, last: number, weight: number, leastSecond: number): Judge {
  return (character, before, after, encoding) => {
    const japanese = encoding === 'shift_jis' || encoding === 'euc-jp';
    if (/[\u3000-\u3011\uff01-\uff5e]/.test(character)) return 1;
    if (/[\u3041-\u30fc]/.test(character)) return japanese ? 1 : 0.2;
    if (/^[ｶ-ﾄﾊ-ﾎ]ﾞ|^[ﾊ-ﾎ]ﾟ/.test(before + character)) return 1;
    if (/[\uff61-\uff9f]/.test(character)) return /[\uff61-\uff9f]/.test(before + after) ? 0.55 : 0;
    const [lead = 0, second = 0] = encodePart(character, encoding);
    if (lead < first || lead > last || second < leastSecond) return second ? 0.1 : 0;
    // An accented letter and the plain one after it often make a valid pair.
    const besideOwn = before > '\u2fff' || after > '\u2fff';
    return !besideOwn && /[a-z0-9]/i.test(before + after) ? 0.3 : weight;
  };
}

/** Of two with one mark, the first wins. */
const candidates: [Encoding, Judge, chardetNames: string[]][] = [
  ['windows-1252', latin(/[À-ÖØ-öø-ÿŒœŠšŽž]/, 0.9), ['windows-1252', 'ISO-8859-1']],
  ['shift_jis', ideographs(0x88, 0x98, 0.92, 0x40), ['Shift_JIS']],
  ['euc-jp', ideographs(0xb0, 0xcf, 0.8, 0xa1), ['EUC-JP']],
  ['euc-kr', ideographs(0xb0, 0xc8, 0.88, 0xa1), ['EUC-KR']],
  ['gbk', ideographs(0xb0, 0xd7, 0.86, 0xa1), ['GB18030']],
  ['big5', ideographs(0xa4, 0xc6, 0.82, 0x40), ['Big5']],
  ['windows-1251', alphabet(/[А-яЁёІіЇїЄє]/, 0.84), ['windows-1251']],
  ['koi8-r', alphabet(/[А-яЁё]/, 0.8), ['KOI8-R']],
  ['windows-1253', alphabet(/[Ά-ώ]/, 0.76), ['windows-1253', 'ISO-8859-7']],
  ['windows-1255', alphabet(/[א-ת]/, 0.74), ['windows-1255', 'ISO-8859-8']],
  ['windows-1256', alphabet(/[ء-ي]/, 0.74), ['windows-1256']],
  ['windows-1250', latin(/[À-ÖØ-öø-ž]/, 0.8), ['windows-1250', 'ISO-8859-2']],
  ['iso-8859-2', latin(/[À-ÖØ-öø-ž]/, 0.79), ['ISO-8859-2']],
  ['windows-1254', latin(/[çğıöşüâîÇĞİÖŞÜ]/, 0.8), ['windows-1254', 'ISO-8859-9']],
];

/** The first lines that aren't plain ASCII. */
function sampleOf(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  const stretch = /[\x80-\xff][^\n]{0,2000}\n?/g;
  let sample = '';
  for (let found = stretch.exec(text); found && sample.length < SAMPLE_BYTES; found = stretch.exec(text)) {
    const lead = /[ -~]*$/.exec(text.slice(Math.max(0, found.index - 20), found.index))?.[0] ?? '';
    sample += lead + found[0];
  }
  return Buffer.from(sample, 'latin1');
}

function markFor(sample: Buffer, encoding: Encoding, judge: Judge): number {
  const characters = [...decodePart(sample, encoding)];
  const marks = characters.flatMap((character, index) => {
    if (character < '\x80') return [];
    if (character === '\ufffd') return [-0.5];
    return [judge(character, characters[index - 1] ?? ' ', characters[index + 1] ?? ' ', encoding)];
  });
  return marks.reduce((sum, mark) => sum + mark, 0) / (marks.length || 1);
}

/** The likeliest encoding of bytes that are not valid UTF-8, which may be UTF-8 with some damage. */
export function guessEncoding(bytes: Buffer): Encoding {
  const sample = sampleOf(bytes);
  const asUtf8 = sample.toString();
  const invalid = asUtf8.match(/\ufffd/g)?.length ?? 0;
  const valid = asUtf8.match(/[\x80-\ufffc]/g)?.length ?? 0;
  // Few pairs in other encodings are valid UTF-8 by chance, and fewer still are characters in common use.
  const usual = asUtf8.match(/[\xa0-\u017f\u0410-\u044f\u2010-\u30ff\u4e00-\u9fff\uac00-\udfff]/g)?.length ?? 0;
  if (valid >= 3 * invalid) return 'utf-8';

  const opinions = chardet.analyse(sample);
  // It is as sure of a few bytes as of a page.
  const trust = CHARDET_WEIGHT * Math.min(1, (valid + invalid) / 40);
  let best: { encoding: Encoding; mark: number } = { encoding: 'utf-8', mark: usual >= invalid ? 0.85 : -1 };
  for (const [encoding, judge, names] of candidates) {
    const confidence = opinions.find(({ name }) => names.includes(name))?.confidence ?? 0;
    const mark = markFor(sample, encoding, judge) + (trust * confidence) / 100;
    if (mark > best.mark) best = { encoding, mark };
  }
  return best.encoding;
}
