// How quick open orders files.
import { fold, NO_MATCH, scoreTerm, termsOf } from './fuzzy.ts';

/** A term found in the file's name beats any that needs the folder. */
const IN_NAME = 1000;
/** The term is the name, with or without its extension. */
const WHOLE_NAME = 20;
/** Among files whose names match, the recent ones come first. */
const RECENT = 500;

export interface Entry {
  /** The path as it is shown. */
  text: string;
  folded: string;
  nameAt: number;
  /** A bit for each letter in the name, and in the whole path, which rules out most files at once. */
  nameLetters: number;
  letters: number;
  root: number;
  /** From the root, exactly as on disk. */
  way: string;
}

export interface Place {
  name: string;
  line?: number;
  column?: number;
}

/** Splits off `:line` or `:line:column`, also while it is half typed. */
export function placeOf(text: string): Place {
  const [, name = text, line, column] = /^(.*?):(\d*)(?:[:,](\d*))?:?\s*$/s.exec(text) ?? [];
  return { name, ...(line && { line: Math.max(1, Number(line)), column: Math.max(1, Number(column ?? 1)) }) };
}

function lettersOf(folded: string, from: number, to: number): number {
  let bits = 0;
  for (let at = from; at < to; at++) {
    const code = folded.charCodeAt(at);
    bits |= 1 << (code >= 97 && code <= 122 ? code - 97 : 26 + (code % 4));
  }
  return bits;
}

export function entryOf(root: number, way: string, prefix = ''): Entry {
  // macOS stores accents apart from their letters, and keyboards type them joined.
  const text = (prefix + way).normalize();
  const folded = fold(text);
  const nameAt = text.lastIndexOf('/') + 1;
  const nameLetters = lettersOf(folded, nameAt, folded.length);
  return { text, folded, nameAt, nameLetters, letters: nameLetters | lettersOf(folded, 0, nameAt), root, way };
}

/** Keeps the best files for one query, of all that it is offered. */
export class Ranking {
  readonly #terms: { term: string; letters: number }[];
  readonly #letters: number;
  readonly #size: number;
  readonly #best: { entry: Entry; score: number }[] = [];
  /** The score to beat, once the list is full. */
  #floor = NO_MATCH;

  constructor(query: string, size: number) {
    const terms = termsOf(query.replaceAll('\\', '/').replace(/^\s*\.\//, ''));
    this.#terms = terms.map((term) => ({ term, letters: lettersOf(term, 0, term.length) }));
    this.#letters = this.#terms.reduce((all, { letters }) => all | letters, 0);
    this.#size = size;
  }

  get best(): Entry[] {
    return this.#best.map(({ entry }) => entry);
  }

  /** `age` is given for a recent file: 0 for the latest. */
  offer(entry: Entry, age?: number): void {
    if ((entry.letters & this.#letters) !== this.#letters) return;
    // With enough names in hand, a file that needs its folder to match can't get in.
    const needsFolder = (entry.nameLetters & this.#letters) !== this.#letters;
    if (needsFolder && this.#floor > (this.#terms.length - 0.2) * IN_NAME) return;
    const score = this.#score(entry) + (age === undefined ? 0 : RECENT - age);
    if (score === NO_MATCH || score < this.#floor) return;
    const best = this.#best;
    let at = best.length;
    for (let above = best[at - 1]; above; above = best[--at - 1])
      if (above.score > score || (above.score === score && above.entry.text <= entry.text)) break;
    best.splice(at, 0, { entry, score });
    if (best.length > this.#size) best.pop();
    if (best.length === this.#size) this.#floor = best.at(-1)?.score ?? NO_MATCH;
  }

  /** The places in the entry's text of the matched letters. */
  marksOf(entry: Entry): number[] {
    const marks: number[] = [];
    this.#score(entry, marks);
    return marks;
  }

  #score({ text, folded, nameAt, nameLetters }: Entry, marks?: number[]): number {
    // Of equal matches, the shorter name wins, and then the shorter path.
    let score = -(text.length - nameAt) / 100 - text.length / 10_000;
    for (const { term, letters } of this.#terms) {
      const inName = (nameLetters & letters) === letters ? scoreTerm(term, text, folded, nameAt, marks) : NO_MATCH;
      if (inName > NO_MATCH) {
        const end = nameAt + term.length;
        const whole = (end === folded.length || folded[end] === '.') && folded.startsWith(term, nameAt);
        score += IN_NAME + inName + (whole ? WHOLE_NAME : 0);
      } else {
        score += scoreTerm(term, text, folded, 0, marks);
        if (score === NO_MATCH) break;
      }
    }
    return score;
  }
}
