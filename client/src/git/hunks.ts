import { diffArrays } from 'diff';

/** Lines of the present text, counted from 1. For `deleted`, both are the line after which others went, or 0. */
export interface Hunk {
  kind: 'added' | 'modified' | 'deleted';
  first: number;
  last: number;
}

/** Typing mustn't wait for a comparison. Past this, all between the first and the last change is one hunk. */
const TIMEOUT_MS = 60;

export function hunksOf(before: string[], now: string[]): Hunk[] {
  const shorter = Math.min(before.length, now.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === now[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === now.at(-1 - end)) end++;
  const [old, fresh] = [before.slice(start, before.length - end), now.slice(start, now.length - end)];

  const hunks: Hunk[] = [];
  let line = start;
  let [removed, added] = [0, 0];
  const close = (): void => {
    if (added > 0) hunks.push({ kind: removed > 0 ? 'modified' : 'added', first: line + 1, last: line + added });
    else if (removed > 0) hunks.push({ kind: 'deleted', first: line, last: line });
    line += added;
    [removed, added] = [0, 0];
  };
  const parts = diffArrays(old, fresh, { timeout: TIMEOUT_MS });
  if (!parts) [removed, added] = [old.length, fresh.length];
  for (const part of parts ?? []) {
    if (part.added) added += part.count;
    else if (part.removed) removed += part.count;
    else {
      close();
      line += part.count;
    }
  }
  close();
  return hunks;
}
