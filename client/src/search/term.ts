import { type Entry, lettersOf, type Part } from './entry.ts';
import { bestScore, NO_MATCH, scoreTerm } from './fuzzy.ts';

/** The term is the name, with or without its extension. */
const WHOLE_NAME = 20;
/** What it costs a term to need the folder. */
const IN_FOLDER = 4;

export interface Marks {
  name: number[];
  folder: number[];
}

function scoreIn(term: string, { text, folded }: Part, marks?: number[]): number {
  return term ? scoreTerm(term, text, folded, marks) : 0;
}

/**
 * One word of a query. It matches a file by its name, with anything up to a slash in the folder; or else by as much of
 * it as the folder holds, with the rest in the name. What a folder gives is worked out once for all of its files.
 */
export class Term {
  /** Whether the last call found it in the name, or could. */
  named = false;
  readonly #text: string;
  readonly #alone: boolean;
  readonly #head: string;
  readonly #tail: string;
  readonly #initial: number;
  /** The letters of each ending of the text, by where it begins. */
  readonly #endings: number[];

  #folder: Part | undefined;
  #headScore = 0;
  /** How many letters the folder holds, in order, and their score. */
  #taken = 0;
  #takenScore = 0;
  #namesFolder = false;

  constructor(text: string, alone: boolean) {
    this.#text = text;
    this.#alone = alone;
    this.#head = text.slice(0, text.lastIndexOf('/') + 1);
    this.#tail = text.slice(this.#head.length);
    this.#initial = this.#tail.charCodeAt(0);
    this.#endings = Array.from({ length: text.length }, (_, at) => lettersOf(text.slice(at)));
  }

  /** The most that `score` could give, found without reading the name. With `namesOnly`, no other match counts. */
  ceiling(entry: Entry, namesOnly: boolean): number {
    if (namesOnly && this.#alone && this.#head === '') {
      this.named = true;
      return this.#holds(entry, 0) ? this.#nameCeiling(entry) : NO_MATCH;
    }
    if (entry.folder !== this.#folder) this.#enter(entry.folder);
    this.named = this.#mayBeNamed(entry);
    const rest = this.#text.length - this.#taken;
    const spread = this.#holds(entry, this.#taken) ? this.#takenScore + (rest && bestScore(rest, true)) : NO_MATCH;
    return this.named ? Math.max(spread, this.#headScore + this.#nameCeiling(entry)) : spread;
  }

  score(entry: Entry, marks?: Marks): number {
    const { folder, folded } = entry;
    if (folder !== this.#folder) this.#enter(folder);
    const tail = this.#tail;
    // Beside other terms, a folder's name means that folder, even if its letters are strewn over the file's name.
    const tried = this.#mayBeNamed(entry) && (!this.#namesFolder || folded.includes(tail));
    const inName = tried ? scoreIn(tail, entry, marks?.name) : NO_MATCH;
    this.named = inName > NO_MATCH;
    if (marks) scoreIn(this.named ? this.#head : this.#text.slice(0, this.#taken), folder, marks.folder);
    if (this.named) {
      const whole = (tail.length === folded.length || folded[tail.length] === '.') && folded.startsWith(tail);
      return this.#headScore + inName + (whole ? WHOLE_NAME : 0);
    }
    if (!this.#holds(entry, this.#taken)) return NO_MATCH;
    return this.#takenScore + scoreIn(this.#text.slice(this.#taken), entry, marks?.name);
  }

  #nameCeiling({ initial }: Entry): number {
    const atFront = initial === this.#initial;
    return bestScore(this.#tail.length, atFront) + (atFront ? WHOLE_NAME : 0);
  }

  /** Whether the name has every letter of the text from `from` on. */
  #holds({ letters }: Entry, from: number): boolean {
    return ((this.#endings[from] ?? 0) & ~letters) === 0;
  }

  #mayBeNamed(entry: Entry): boolean {
    return this.#tail !== '' && this.#taken >= this.#head.length && this.#holds(entry, this.#head.length);
  }

  #enter(folder: Part): void {
    const text = this.#text;
    const { folded } = folder;
    let taken = 0;
    for (let at = 0; at < folded.length && taken < text.length; at++)
      if (folded.charCodeAt(at) === text.charCodeAt(taken)) taken++;
    const fits = taken >= this.#head.length;
    this.#folder = folder;
    this.#taken = taken;
    this.#headScore = fits ? scoreIn(this.#head, folder) : NO_MATCH;
    this.#takenScore = fits ? scoreIn(text.slice(0, taken), folder) - IN_FOLDER : NO_MATCH;
    this.#namesFolder = !this.#alone && taken === text.length && `/${folded}`.includes(`/${text}`);
  }
}
