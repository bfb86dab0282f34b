import { diffArrays } from 'diff';

/** The items from `start` up to `end` became those from `newStart` up to `newEnd`. */
export interface Hunk {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

/** The search for the shortest difference takes time by the square of its length. */
const LONGEST_SEARCH = 600;

function trimmed(before: string[], after: string[], { start, end, newStart, newEnd }: Hunk): Hunk {
  while (start < end && newStart < newEnd && before[start] === after[newStart]) {
    start++;
    newStart++;
  }
  while (start < end && newStart < newEnd && before[end - 1] === after[newEnd - 1]) {
    end--;
    newEnd--;
  }
  return { start, end, newStart, newEnd };
}

function shortest(before: string[], after: string[], span: Hunk): Hunk[] | undefined {
  const parts = diffArrays(before.slice(span.start, span.end), after.slice(span.newStart, span.newEnd), {
    maxEditLength: LONGEST_SEARCH,
  });
  if (!parts) return undefined;
  const hunks: Hunk[] = [];
  let { start, newStart } = span;
  for (const { added, removed, count } of parts) {
    const [end, newEnd] = [start + (added ? 0 : count), newStart + (removed ? 0 : count)];
    const last = hunks.at(-1);
    if ((added || removed) && last?.end === start && last.newEnd === newStart) Object.assign(last, { end, newEnd });
    else if (added || removed) hunks.push({ start, end, newStart, newEnd });
    [start, newStart] = [end, newEnd];
  }
  return hunks;
}

/** The difference if every item stayed in its place, as after a replacement in many lines. */
function inPlace(before: string[], after: string[], { start, end, newStart, newEnd }: Hunk): Hunk[] | undefined {
  if (end - start !== newEnd - newStart) return undefined;
  const hunks: Hunk[] = [];
  for (let at = start, to = newStart; at < end; at++, to++)
    if (before[at] !== after[to]) hunks.push({ start: at, end: at + 1, newStart: to, newEnd: to + 1 });
  return hunks;
}

/** Where each item is, or -1 for one that occurs twice. */
function places(items: string[], start: number, end: number): Map<string, number> {
  const found = new Map<string, number>();
  for (const [index, item] of items.slice(start, end).entries()) found.set(item, found.has(item) ? -1 : start + index);
  return found;
}

/** Cuts a long span at the longest ordered run of items that each side has once. */
function cut(before: string[], after: string[], span: Hunk): Hunk[] {
  type Anchor = { at: number; to: number; previous: Anchor | undefined };
  const targets = places(after, span.newStart, span.newEnd);
  const runs: Anchor[] = [];
  for (const [item, at] of places(before, span.start, span.end)) {
    const to = targets.get(item) ?? -1;
    if (at < 0 || to < 0) continue;
    let [low, high] = [0, runs.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((runs[middle]?.to ?? 0) < to) low = middle + 1;
      else high = middle;
    }
    runs[low] = { at, to, previous: runs[low - 1] };
  }
  const spans: Hunk[] = [];
  let { end, newEnd } = span;
  for (let anchor = runs.at(-1); anchor; anchor = anchor.previous) {
    spans.push({ start: anchor.at + 1, end, newStart: anchor.to + 1, newEnd });
    [end, newEnd] = [anchor.at, anchor.to];
  }
  return [{ ...span, end, newEnd }, ...spans.reverse()];
}

function within(before: string[], after: string[], whole: Hunk, mayCut: boolean): Hunk[] {
  const span = trimmed(before, after, whole);
  const sizes = [span.end - span.start, span.newEnd - span.newStart];
  if (sizes.every((size) => size === 0)) return [];
  if (sizes.includes(0) || sizes.every((size) => size === 1)) return [span];
  const found =
    shortest(before, after, span) ??
    (mayCut ? cut(before, after, span).flatMap((part) => within(before, after, part, false)) : [span]);
  const placed = inPlace(before, after, span);
  return placed && placed.length <= found.reduce((sum, { start, end }) => sum + end - start, 0) ? placed : found;
}

/** What differs between two lists, in order. It stays quick however much does. */
export function hunksBetween(before: string[], after: string[]): Hunk[] {
  return within(before, after, { start: 0, end: before.length, newStart: 0, newEnd: after.length }, true);
}
