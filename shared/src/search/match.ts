/** What is kept of a match and of its line, which may be megabytes long. */
const BEFORE = 60;
const AFTER = 120;
export const MATCH_CHARACTERS = 2000;

export interface Match {
  /** Both from 1. Columns count UTF-16 units, as the editor's do. */
  line: number;
  column: number;
  length: number;
  before: string;
  /** Shorter than `length` if it was cut. */
  text: string;
  after: string;
  /** A regular expression's groups, from `$1`. Absent if the text was cut. */
  groups?: string[] | undefined;
}

export const LINE_END = /\r\n|\r|\n/;

/** The match from `start` to `end` of a line, given without its line end. */
export function matchIn(text: string, line: number, start: number, end: number): Match {
  return {
    line,
    column: start + 1,
    length: end - start,
    before: text.slice(Math.max(0, start - BEFORE), start),
    text: text.slice(start, Math.min(end, start + MATCH_CHARACTERS)),
    after: text.slice(end, end + AFTER),
  };
}

/** Whether a line still holds the match, in the same place and with the same text around it. */
export function isStillThere(match: Match, text: string | undefined): boolean {
  const start = match.column - 1;
  if (text === undefined || start + match.length > text.length) return false;
  const now = matchIn(text, match.line, start, start + match.length);
  return now.before === match.before && now.text === match.text && now.after === match.after;
}
