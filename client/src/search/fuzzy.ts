// Fuzzy matching. Scoring allocates nothing, since quick open scores thousands of names at every key.

export const NO_MATCH = Number.NEGATIVE_INFINITY;

const WORD_START = 8;
const IN_A_ROW = 9;
const AT_FRONT = 3;
const WORD_END = 2;
const GAP = 3;
const AS_TYPED = 100;

/** Lower case of the same length, so that a place in it is a place in the text. */
export function fold(text: string): string {
  return text.replaceAll('İ', 'i').toLowerCase();
}

/** The folded words of a query, each of which must match. */
export function termsOf(query: string): string[] {
  return fold(query.normalize()).split(/\s+/).filter(Boolean);
}

const isLower = (code: number): boolean => (code >= 97 && code <= 122) || code > 127;
const isUpper = (code: number): boolean => code >= 65 && code <= 90;
const isDigit = (code: number): boolean => code >= 48 && code <= 57;

function startsWord(text: string, at: number): boolean {
  const before = text.charCodeAt(at - 1);
  const here = text.charCodeAt(at);
  if (isLower(before)) return !isLower(here);
  if (isUpper(before)) return isUpper(here) ? isLower(text.charCodeAt(at + 1)) : !isLower(here);
  return !isDigit(before) || !isDigit(here);
}

/** Where each letter of the term was last placed. */
const places: number[] = [];

/** Places the term in one piece, at the start of a word if it can be. */
function placeWhole(term: string, text: string, folded: string): boolean {
  const first = folded.indexOf(term);
  if (first < 0) return false;
  let at = first;
  while (at >= 0 && !startsWord(text, at)) at = folded.indexOf(term, at + 1);
  for (let index = 0; index < term.length; index++) places[index] = (at < 0 ? first : at) + index;
  return true;
}

/** Places each letter as late as it can be, which tells whether the term is there at all. */
function placeLatest(term: string, folded: string): boolean {
  let index = term.length - 1;
  let code = term.charCodeAt(index);
  for (let at = folded.length - 1; at >= 0; at--) {
    if (folded.charCodeAt(at) !== code) continue;
    places[index] = at;
    if (index === 0) return true;
    code = term.charCodeAt(--index);
  }
  return false;
}

/** Moves each letter up to follow the one before, or else to the start of a word. */
function placeBest(term: string, text: string, folded: string): void {
  for (let index = 0, next = 0; index < term.length; index++) {
    const code = term.charCodeAt(index);
    const latest = places[index] ?? 0;
    let best = -1;
    for (let at = next; at <= latest; at++) {
      if (folded.charCodeAt(at) !== code) continue;
      const good = (index > 0 && at === next) || startsWord(text, at);
      if (good || best < 0) best = at;
      if (good) break;
    }
    places[index] = best;
    next = best + 1;
  }
}

/** No term of this length scores more. */
export function bestScore(length: number, atFront: boolean): number {
  return (atFront ? AT_FRONT : 0) + WORD_START + (length - 1) * IN_A_ROW + WORD_END;
}

/** How well a term matches `text`, or `NO_MATCH`. The places of its letters are added to `marks`. */
export function scoreTerm(term: string, text: string, folded: string, marks?: number[]): number {
  if (!placeLatest(term, folded)) return NO_MATCH;
  if (!placeWhole(term, text, folded)) placeBest(term, text, folded);
  let score = places[0] === 0 ? AT_FRONT : 0;
  let next = -1;
  for (let index = 0; index < term.length; index++) {
    const at = places[index] ?? 0;
    score += at === next ? IN_A_ROW : (startsWord(text, at) ? WORD_START : 0) - (index > 0 ? GAP : 0);
    next = at + 1;
    marks?.push(at);
  }
  return next === text.length || startsWord(text, next) ? score + WORD_END : score;
}

/** Keeps the items whose label, or else whose detail, matches: the best first, and equals in their given order. */
export function filterItems<T extends { label: string; detail?: string | undefined }>(
  items: T[],
  query: string,
): { item: T; labelMarks: number[]; detailMarks: number[] }[] {
  const terms = termsOf(query);
  const phrase = terms.join(' ');
  const scored = items.map((item) => {
    const { label, detail = '' } = item;
    const labelMarks: number[] = [];
    const detailMarks: number[] = [];
    // Else "upload files" would find "Files: Upload Folder" as good as the command of that name.
    const asTyped = terms.length > 1 && fold(label).includes(phrase);
    let score = asTyped ? AS_TYPED : 0;
    for (const term of asTyped ? [phrase] : terms) {
      const inLabel = scoreTerm(term, label, fold(label), labelMarks);
      score += inLabel > NO_MATCH ? inLabel : scoreTerm(term, detail, fold(detail), detailMarks) - 100;
    }
    return { item, labelMarks, detailMarks, score };
  });
  return scored.filter(({ score }) => score > NO_MATCH).sort((a, b) => b.score - a.score);
}
