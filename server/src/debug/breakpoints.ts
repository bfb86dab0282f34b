import { isDeepStrictEqual } from 'node:util';
import type { Breakpoint, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import type { Dap } from '#shared/debug/dap.ts';
import { isAtOrBelow, movedPath, type WorkspaceEvents } from '#shared/events.ts';
import type { StateStore } from '../state/store.ts';
import { isInFile, type SourceTexts } from './source-texts.ts';

export function placeOf(one: Breakpoint): string {
  switch (one.kind) {
    case 'source':
      return `${one.path}:${one.line}:${one.column}:${one.statement}`;
    case 'function':
      return one.name;
    case 'data':
      return one.dataId;
    case 'instruction':
      return one.instructionReference;
  }
}

/** A workspace's breakpoints and exception filters. Those that belong to one session are kept apart from the stored. */
export class Breakpoints {
  readonly #store: StateStore;
  readonly #texts: SourceTexts;
  #passing: Breakpoint[] = [];

  constructor(store: StateStore, texts: SourceTexts) {
    this.#store = store;
    this.#texts = texts;
  }

  get all(): Breakpoint[] {
    return [...this.#store.state.breakpoints, ...this.#passing];
  }

  get filters(): ExceptionFilter[] {
    return this.#store.state.exceptionFilters;
  }

  forSession(id: number, type: string): Breakpoint[] {
    return this.all.filter((one) => (one.sessionId ?? id) === id && (one.kind !== 'data' || one.type === type));
  }

  /** Removes some, then adds others or replaces those with the same id. One place holds one breakpoint. */
  edit(put: Breakpoint[], remove: string[], statements: Record<string, string> = {}): void {
    const paths = new Set(put.filter(isInFile).map(({ path }) => path));
    const byId = new Map(this.#texts.refresh(this.all, (path) => paths.has(path)).map((one) => [one.id, one]));
    const given = new Map(Object.entries(statements));
    for (const id of remove) byId.delete(id);
    for (const one of put) byId.set(one.id, this.#texts.anchor(one, given.get(one.id)));
    this.#keep([...byId.values()]);
  }

  /** Takes in what has changed on disk in the files that `wanted` chooses. Tells whether a breakpoint has changed. */
  follow(wanted: (path: string) => boolean): boolean {
    return this.#keep(this.#texts.refresh(this.all, wanted));
  }

  followMove(move: WorkspaceEvents['moved']): boolean {
    const moved = this.all.map((one) => {
      const path = isInFile(one) && movedPath(one.path, move);
      if (!path || !isInFile(one)) return one;
      this.#texts.rename(one.path, path);
      return { ...one, path };
    });
    return this.#keep(this.#texts.refresh(moved, (path) => isAtOrBelow(move.to, path)));
  }

  forgetSession(id: number): void {
    this.#passing = this.#passing.filter(({ sessionId }) => sessionId !== id);
  }

  setFilter(choice: Pick<ExceptionFilter, 'type' | 'filter' | 'enabled' | 'condition'>): void {
    const chosen = (one: ExceptionFilter): boolean => one.type === choice.type && one.filter === choice.filter;
    this.#store.update({
      exceptionFilters: this.filters.map((one) => (chosen(one) ? { ...one, condition: undefined, ...choice } : one)),
    });
  }

  /** Takes in the filters that an adapter offers, and gives them with what the user chose for those seen before. */
  offerFilters(type: string, offered: Dap.ExceptionBreakpointsFilter[]): ExceptionFilter[] {
    const own = offered.map(
      ({ filter, label, description, supportsCondition, conditionDescription, default: onAtFirst = false }) => {
        const { enabled = onAtFirst, condition } =
          this.filters.find((one) => one.type === type && one.filter === filter) ?? {};
        return { type, filter, label, description, supportsCondition, conditionDescription, enabled, condition };
      },
    );
    const exceptionFilters = [...this.filters.filter((one) => one.type !== type), ...own];
    if (!isDeepStrictEqual(exceptionFilters, this.filters)) this.#store.update({ exceptionFilters });
    return own;
  }

  #keep(wanted: Breakpoint[]): boolean {
    const all = [...new Map(wanted.map((one) => [`${one.kind} ${one.sessionId} ${placeOf(one)}`, one])).values()];
    if (JSON.stringify(all) === JSON.stringify(this.all)) return false;
    this.#passing = all.filter(({ sessionId }) => sessionId !== undefined);
    this.#store.update({ breakpoints: all.filter(({ sessionId }) => sessionId === undefined) });
    return true;
  }
}
