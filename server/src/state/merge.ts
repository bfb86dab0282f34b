// Two gateways may have one workspace open. Each writes only what it has changed, over what the other has written.
import { isDeepStrictEqual } from 'node:util';
import { placeOf } from '../debug/breakpoints.ts';
import type { WorkspaceState } from './format.ts';

/** What this gateway last wrote or read, what it has now, and what the file has now. */
type Versions<T> = [base: T, ours: T, theirs: T];

function mergeItems<T>([base, ours, theirs]: Versions<T[]>, keyOf: (item: T) => string): T[] {
  if (isDeepStrictEqual(base, theirs)) return ours;
  const byKey = (items: T[]): Map<string, T> => new Map(items.map((item) => [keyOf(item), item]));
  const [before, now, merged] = [byKey(base), byKey(ours), byKey(theirs)];
  for (const key of before.keys()) if (!now.has(key)) merged.delete(key);
  for (const [key, item] of now) if (!isDeepStrictEqual(item, before.get(key))) merged.set(key, item);
  return [...merged.values()];
}

export function mergeStates(...[base, ours, theirs]: Versions<WorkspaceState>): WorkspaceState {
  const merge = <T>(itemsOf: (state: WorkspaceState) => T[], keyOf: (item: T) => string): T[] =>
    mergeItems([itemsOf(base), itemsOf(ours), itemsOf(theirs)], keyOf);
  const breakpoints = merge(
    (state) => state.breakpoints,
    ({ id }) => id,
  );
  const exceptionFilters = merge(
    (state) => state.exceptionFilters,
    ({ type, filter }) => `${type} ${filter}`,
  );
  const approved = merge(
    (state) => Object.entries(state.approved),
    ([key]) => key,
  );
  return {
    ...theirs,
    // One place holds one breakpoint.
    breakpoints: [...new Map(breakpoints.map((one) => [`${one.kind} ${placeOf(one)}`, one])).values()],
    exceptionFilters,
    approved: Object.fromEntries(approved),
    watches: merge((state) => state.watches, String),
  };
}
