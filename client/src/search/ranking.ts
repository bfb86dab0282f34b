// How quick open orders files.
import { type Entry, lettersOf } from './entry.ts';
import { NO_MATCH, termsOf } from './fuzzy.ts';
import { type Marks, Term } from './term.ts';

/** A file with a term in its name beats any with none there. */
const IN_NAME = 1000;
/** Among files whose names match, the recent ones come first. */
const RECENT = 500;
/** A point is worth more than any difference in `Entry.size`. */
const POINT = 10_000;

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

/** Keeps the best files for one query, of all that it is offered. */
export class Ranking {
  readonly #terms: Term[];
  readonly #letters: number;
  readonly #size: number;
  readonly #best: { entry: Entry; score: number }[] = [];
  /** The score to beat, once the list is full. */
  #floor = NO_MATCH;
  /** The list is full of files that match by name. */
  #namesOnly = false;

  constructor(query: string, size: number) {
    const terms = termsOf(query.replaceAll('\\', '/').replace(/^\s*\.\//, ''));
    this.#terms = terms.map((term) => new Term(term, terms.length === 1));
    this.#letters = lettersOf(terms.join(''));
    this.#size = size;
  }

  get best(): Entry[] {
    return this.#best.map(({ entry }) => entry);
  }

  /** Whether the entry could still get in. It is quick, and spares most files their scoring. */
  hasRoomFor(entry: Entry): boolean {
    if ((this.#letters & ~(entry.letters | entry.folder.letters)) !== 0) return false;
    let most = 0;
    let bonus = 0;
    for (const term of this.#terms) {
      most += term.ceiling(entry, this.#namesOnly);
      if (most === NO_MATCH) return false;
      if (term.named) bonus = IN_NAME;
    }
    return (most + bonus) * POINT - entry.size >= this.#floor;
  }

  /** `age` is given for a recent file: 0 for the latest. */
  offer(entry: Entry, age?: number): void {
    const score = (this.#score(entry) + (age === undefined ? 0 : RECENT - age)) * POINT - entry.size;
    if (score === NO_MATCH || score < this.#floor) return;
    const best = this.#best;
    let at = best.length;
    for (let above = best[at - 1]; above; above = best[--at - 1])
      if (above.score > score || (above.score === score && above.entry.way <= entry.way)) break;
    best.splice(at, 0, { entry, score });
    if (best.length > this.#size) best.pop();
    if (best.length === this.#size) this.#floor = best.at(-1)?.score ?? NO_MATCH;
    this.#namesOnly = this.#floor > IN_NAME * POINT;
  }

  /** The places of the matched letters. */
  marksOf(entry: Entry): Marks {
    const marks: Marks = { name: [], folder: [] };
    this.#score(entry, marks);
    return marks;
  }

  #score(entry: Entry, marks?: Marks): number {
    let score = 0;
    let bonus = 0;
    for (const term of this.#terms) {
      score += term.score(entry, marks);
      if (score === NO_MATCH) break;
      if (term.named) bonus = IN_NAME;
    }
    return score + bonus;
  }
}
