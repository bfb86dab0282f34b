import { computed, effect, signal } from '@preact/signals';
import type { BoundBreakpoint, Breakpoint, ExceptionFilter, SourceBreakpoint } from '#shared/debug/breakpoints.ts';
import type { BreakpointState } from '#shared/debug/messages.ts';
import { inHistory } from '../../history/store.ts';
import { embedded } from '../../shell/embedded.ts';
import { connected } from '../../shell/link.ts';
import { newId } from '../../shell/new-id.ts';
import { askGateway } from '../socket.ts';
import { referenceOf } from '../sources.ts';

export interface Carried {
  line: number;
  column: number | undefined;
}

const stored = signal<BoundBreakpoint[]>([]);
export const exceptionFilters = signal<ExceptionFilter[]>([]);

/**
 * Where unsaved edits have carried breakpoints, by id. The gateway hears of it when the file is saved, since the
 * adapter and other pages know the file only as it is on disk.
 */
export const carried = signal<ReadonlyMap<string, Carried>>(new Map());

/** By path: tells a breakpoint's statement if the file has unsaved edits, and holds it to that place in them. */
export const statementReaders = new Map<string, (breakpoint: SourceBreakpoint) => string | undefined>();

/** Those in the tabs of recorded sources. They mean nothing to the gateway, and go with their tabs. */
const recorded = signal<BoundBreakpoint[]>([]);
const isRecorded = (one: Breakpoint): boolean => one.kind === 'source' && one.path.startsWith('recorded:');

effect(() => {
  if (!inHistory.value && recorded.peek().length > 0) recorded.value = [];
});

/** Edits that the gateway hasn't confirmed yet. They show at once. */
const unconfirmed = signal<{ put: Breakpoint[]; remove: string[] }[]>([]);

export const breakpoints = computed((): BoundBreakpoint[] => {
  const byId = new Map([...stored.value, ...recorded.value].map((breakpoint) => [breakpoint.id, breakpoint]));
  for (const { put, remove } of unconfirmed.value) {
    for (const id of remove) byId.delete(id);
    for (const breakpoint of put) byId.set(breakpoint.id, breakpoint);
  }
  return [...byId.values()].map((breakpoint) => {
    const place = carried.value.get(breakpoint.id);
    return !place || breakpoint.kind !== 'source'
      ? breakpoint
      : { ...breakpoint, ...place, binding: breakpoint.binding && { ...breakpoint.binding, ...place } };
  });
});

export function receiveBreakpoints(state: BreakpointState): void {
  stored.value = state.breakpoints;
  exceptionFilters.value = state.exceptionFilters;
}

/** An embed has its breakpoints before it has a run, and gives them to each that it gets. */
function keepHere({ put, remove }: { put: Breakpoint[]; remove: string[] }, statements: Map<string, string>): void {
  const gone = new Set([...remove, ...put.map(({ id }) => id)]);
  const added = put.map((one) => ({ ...one, statement: statements.get(one.id) }));
  stored.value = [...stored.peek().filter(({ id }) => !gone.has(id)), ...added];
}

export async function editBreakpoints(allPut: BoundBreakpoint[], allRemoved: Breakpoint[] = []): Promise<void> {
  const touched = new Set([...allPut, ...allRemoved].filter(isRecorded).map(({ id }) => id));
  if (touched.size > 0)
    recorded.value = [...recorded.peek().filter(({ id }) => !touched.has(id)), ...allPut.filter(isRecorded)];
  const [put, remove] = [allPut.filter((one) => !isRecorded(one)), allRemoved.filter((one) => !isRecorded(one))];
  if (touched.size > 0 && put.length + remove.length === 0) return;
  const edit = { put: put.map(({ binding: _, ...breakpoint }) => breakpoint), remove: remove.map(({ id }) => id) };
  const statements = put.flatMap((one): [string, string][] => {
    const statement = one.kind === 'source' ? statementReaders.get(one.path)?.(one) : undefined;
    return statement === undefined ? [] : [[one.id, statement]];
  });
  if (embedded && !connected.peek()) return keepHere(edit, new Map(statements));
  unconfirmed.value = [...unconfirmed.peek(), edit];
  try {
    await askGateway('stillpoint/editBreakpoints', { ...edit, statements: Object.fromEntries(statements) });
  } finally {
    unconfirmed.value = unconfirmed.peek().filter((other) => other !== edit);
  }
}

/** The line on which a breakpoint is drawn: the adapter may have moved it to one with code. */
export function shownLine({ line, binding }: SourceBreakpoint): number {
  return (binding?.verified && binding.line) || line;
}

export function breakpointsIn(path: string): SourceBreakpoint[] {
  return breakpoints.value.filter((one): one is SourceBreakpoint => one.kind === 'source' && one.path === path);
}

export function breakpointsAt(path: string, line: number): SourceBreakpoint[] {
  return breakpointsIn(path).filter((one) => shownLine(one) === line);
}

/** What every new breakpoint starts with. */
export function fresh(): { id: string; enabled: true } {
  return { id: newId(), enabled: true };
}

export function newBreakpoint(path: string, line: number, column?: number): SourceBreakpoint {
  return { ...fresh(), kind: 'source', path, line, column, ...referenceOf(path) };
}

export function toggleBreakpoint(path: string, line: number): Promise<void> {
  const there = breakpointsAt(path, line);
  return there.length > 0 ? editBreakpoints([], there) : editBreakpoints([newBreakpoint(path, line)]);
}
