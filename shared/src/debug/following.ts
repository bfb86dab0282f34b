// How a place in a file is found again after the file has changed, for breakpoints and for the line of a stop.
import { diffArrays } from 'diff';

export interface Place {
  line: number;
  /** Absent for a place that is a whole line. */
  column?: number | undefined;
}

/** Comparing texts takes time with the square of their differences, so past this many only unique lines are found. */
const MOST_DIFFERENCES = 1000;
const STATEMENT_CHARACTERS = 200;
const WORD = /[\p{L}\p{N}_$]+/gu;

/** What is left of a line when all that a formatter changes is taken away. */
export function statementOf(line = ''): string {
  const head = line.trimStart().slice(0, 4 * STATEMENT_CHARACTERS);
  return (head.match(WORD)?.join(' ') ?? head.trim()).slice(0, STATEMENT_CHARACTERS);
}

/** The numbers of the lines that hold a statement, nearest to `line` first. */
export function linesHolding(lines: string[], statement: string, line: number): number[] {
  if (!statement) return [];
  const found = lines.flatMap((text, index) => (statementOf(text) === statement ? index + 1 : []));
  return found.sort((a, b) => Math.abs(a - line) - Math.abs(b - line));
}

/** `line` itself if it holds the statement or none does, else the nearest that does. */
export function locate(lines: string[], statement: string | undefined, line: number): number {
  if (statement === undefined || statementOf(lines[line - 1]) === statement) return line;
  return linesHolding(lines, statement, line)[0] ?? line;
}

interface Piece {
  key: string;
  line: number;
  column: number;
}

/** For each old piece, the new one that it became. */
function pair(old: Piece[], now: Piece[]): Map<Piece, Piece> {
  const keys = (pieces: Piece[]): string[] => pieces.map(({ key }) => key);
  const pairs = new Map<Piece, Piece>();
  let [from, to] = [0, 0];
  for (const { added, removed, count } of diffArrays(keys(old), keys(now), { maxEditLength: MOST_DIFFERENCES }) ?? []) {
    for (let step = 0; step < count && !added && !removed; step++) {
      const [before, after] = [old[from + step], now[to + step]];
      if (before && after) pairs.set(before, after);
    }
    if (!added) from += count;
    if (!removed) to += count;
  }
  return pairs;
}

/** Lines with no word, such as a closing brace, are all alike and would only mislead the comparison. */
function wordedLines(lines: string[], first: number, last: number): Piece[] {
  return lines
    .slice(first - 1, last)
    .flatMap((text, index) =>
      text.search(WORD) < 0 ? [] : { key: statementOf(text), line: first + index, column: 1 },
    );
}

function words(lines: string[], first: number, last: number): Piece[] {
  return lines
    .slice(first - 1, last)
    .flatMap((text, index) =>
      [...text.matchAll(WORD)].map((found) => ({ key: found[0], line: first + index, column: found.index + 1 })),
    );
}

/**
 * Gives the function that takes a place in `before` to the same code in `after`. A place whose code has gone is put
 * where that code was, and marked as `lost`.
 */
export function follow(before: string[], after: string[]): (place: Place) => Place & { lost?: true } {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const old = wordedLines(before, head + 1, before.length - tail);
  const now = wordedLines(after, head + 1, after.length - tail);
  const pairs = pair(old, now);
  const anchors = [...pairs].map(([from, to]) => ({ from: from.line, to: to.line }));
  const taken = new Set(pairs.values());
  const within = (line: number): number => Math.max(1, Math.min(after.length, line));

  return ({ line, column }) => {
    if (line <= head) return { line, column };
    if (line > before.length - tail) return { line: within(line + after.length - before.length), column };
    const key = statementOf(before[line - 1]);
    const above = anchors.findLast(({ from }) => from < line) ?? { from: head, to: head };
    const below = anchors.find(({ from }) => from > line) ?? {
      from: before.length - tail + 1,
      to: after.length - tail + 1,
    };
    const guess = Math.max(above.to + 1, Math.min(above.to + line - above.from, below.to - 1));
    const moved = now.filter((piece) => piece.key === key && !taken.has(piece));
    const whole = anchors.find(({ from }) => from === line)?.to ?? (moved.length === 1 ? moved[0]?.line : undefined);
    if (whole && column === undefined) return { line: whole, column };

    // The line was changed, split or joined, so its words are followed.
    const oldWords = whole ? words(before, line, line) : words(before, above.from + 1, below.from - 1);
    const newWords = whole ? words(after, whole, whole) : words(after, above.to + 1, below.to - 1);
    for (const [from, to] of pair(oldWords, newWords))
      if (from.line === line && from.column >= (column ?? 1)) return { line: to.line, column: column && to.column };
    const same = whole ?? linesHolding(after, key, guess).find((found) => found > above.to && found < below.to);
    return same ? { line: same, column } : { line: within(guess), column, ...(key && { lost: true }) };
  };
}
