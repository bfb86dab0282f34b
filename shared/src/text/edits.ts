import { type Hunk, hunksBetween } from './hunks.ts';

/** Puts `text` in place of what is from `start` up to `end`, counted in UTF-16 units. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Comparing by words costs more than by lines, so it stops when it has seen this many characters. */
const REFINED_CHARACTERS = 200_000;

const LINES = /[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g;
const WORDS = /\w+|[ \t]+|[^\w \t]/gu;

function isLowSurrogate(text: string, at: number): boolean {
  return (text.charCodeAt(at) & 0xfc00) === 0xdc00;
}

/** Leaves out the ends that an edit doesn't change, never parting a surrogate pair. */
function narrowed(before: string, { start, end, text }: Edit): Edit {
  const most = Math.min(end - start, text.length);
  let head = 0;
  while (head < most && before[start + head] === text[head]) head++;
  if (head > 0 && isLowSurrogate(text, head)) head--;
  let tail = 0;
  while (tail < most - head && before[end - 1 - tail] === text[text.length - 1 - tail]) tail++;
  if (tail > 0 && isLowSurrogate(text, text.length - tail)) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}

function lineByLine(hunk: Hunk): Hunk[] {
  const { start, end, newStart, newEnd } = hunk;
  if (end - start !== newEnd - newStart) return [hunk];
  return Array.from({ length: end - start }, (_, index) => ({
    start: start + index,
    end: start + index + 1,
    newStart: newStart + index,
    newEnd: newStart + index + 1,
  }));
}

function editsBy(pattern: RegExp, before: string, after: string, offset = 0): Edit[] {
  const [old, now] = [before.match(pattern) ?? [], after.match(pattern) ?? []];
  const offsets = [offset];
  for (const part of old) offsets.push((offsets.at(-1) ?? 0) + part.length);
  const hunks = hunksBetween(old, now);
  return (pattern === LINES ? hunks.flatMap(lineByLine) : hunks).map(({ start, end, newStart, newEnd }) => ({
    start: offsets[start] ?? 0,
    end: offsets[end] ?? 0,
    text: now.slice(newStart, newEnd).join(''),
  }));
}

/** Edits of whole lines, in order, that turn one text into the other. */
export function lineEditsBetween(before: string, after: string): Edit[] {
  return before === after ? [] : editsBy(LINES, before, after);
}

/** Small edits, in order, that turn one text into the other. */
export function editsBetween(before: string, after: string): Edit[] {
  let budget = REFINED_CHARACTERS;
  return lineEditsBetween(before, after).flatMap((lines) => {
    const edit = narrowed(before, lines);
    const { start, end, text } = edit;
    const size = end - start + text.length;
    if (start === end || text === '' || size > budget) return [edit];
    budget -= size;
    return editsBy(WORDS, before.slice(start, end), text, start).map((words) => narrowed(before, words));
  });
}
