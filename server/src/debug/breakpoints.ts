import type { Breakpoint, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import type { Dap } from '#shared/debug/dap.ts';

/** Removes some breakpoints, then adds others or replaces those with the same id. One place holds one breakpoint. */
export function editBreakpoints(current: Breakpoint[], put: Breakpoint[], remove: string[]): Breakpoint[] {
  const byId = new Map(current.map((breakpoint) => [breakpoint.id, breakpoint]));
  for (const id of remove) byId.delete(id);
  for (const breakpoint of put) byId.set(breakpoint.id, breakpoint);
  const byPlace = new Map([...byId.values()].map((one) => [`${one.path}:${one.line}:${one.column}`, one]));
  return [...byPlace.values()];
}

/** Takes in the filters that an adapter offers, keeping what the user chose for those seen before. */
export function offerFilters(
  current: ExceptionFilter[],
  type: string,
  offered: Dap.ExceptionBreakpointsFilter[],
): ExceptionFilter[] {
  const own = offered.map(({ filter, label, description, default: onAtFirst = false }) => {
    const known = current.find((one) => one.type === type && one.filter === filter);
    return { type, filter, label, description, enabled: known?.enabled ?? onAtFirst };
  });
  return [...current.filter((one) => one.type !== type), ...own];
}
