import { basename } from 'node:path';
import type { Binding, Breakpoint, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import type { Dap, DapEvents, Send } from '#shared/debug/dap.ts';
import { messageOf } from '#shared/errors.ts';

const options = [
  ['condition', 'supportsConditionalBreakpoints', 'conditions'],
  ['hitCondition', 'supportsHitConditionalBreakpoints', 'hit counts'],
  ['logMessage', 'supportsLogPoints', 'log messages'],
] as const;

/** Why a breakpoint can't be sent: without its option it would stop where the user didn't ask. */
function refusal(breakpoint: Breakpoint, capabilities: Dap.Capabilities): string | undefined {
  const lacking = options.find(([option, flag]) => breakpoint[option] && !capabilities[flag]);
  return lacking && `This debugger does not support ${lacking[2]}.`;
}

/** Keeps one adapter's breakpoints in step with the workspace's, and remembers what it made of them. */
export class Bindings {
  readonly #send: Send;
  readonly #changed: () => void;
  /** By the workspace's id for the breakpoint. `id` is the adapter's. */
  readonly #bound = new Map<string, Binding & { id?: number }>();
  /** What was last sent for each file, to send only what has changed. */
  readonly #sent = new Map<string, string>();
  #sentFilters: string | undefined;

  constructor(send: Send, changed: () => void) {
    this.#send = send;
    this.#changed = changed;
  }

  get(id: string): Binding | undefined {
    const bound = this.#bound.get(id);
    return bound && { verified: bound.verified, line: bound.line, column: bound.column, message: bound.message };
  }

  /** Has the next `sync` send everything, for an adapter that asks to be configured anew. */
  forget(): void {
    this.#sent.clear();
    this.#sentFilters = undefined;
  }

  async sync(breakpoints: Breakpoint[], filters: ExceptionFilter[], capabilities: Dap.Capabilities): Promise<void> {
    const byFile = new Map<string, Breakpoint[]>([...this.#sent.keys()].map((path) => [path, []]));
    const wanted = new Set<string>();
    for (const breakpoint of breakpoints) {
      if (!breakpoint.enabled) continue;
      wanted.add(breakpoint.id);
      const message = refusal(breakpoint, capabilities);
      if (message) this.#bound.set(breakpoint.id, { verified: false, message });
      else byFile.set(breakpoint.path, [...(byFile.get(breakpoint.path) ?? []), breakpoint]);
    }
    for (const id of this.#bound.keys()) if (!wanted.has(id)) this.#bound.delete(id);
    await Promise.all([...byFile].map(([path, inFile]) => this.#syncFile(path, inFile)));
    await this.#syncFilters(filters);
  }

  /** Takes in a `breakpoint` event. */
  update({ reason, breakpoint }: DapEvents['breakpoint']): void {
    if (breakpoint.id === undefined) return;
    for (const [id, bound] of this.#bound) {
      if (bound.id !== breakpoint.id) continue;
      this.#bound.set(id, reason === 'removed' ? { verified: false } : { line: bound.line, ...breakpoint });
      this.#changed();
    }
  }

  async #syncFile(path: string, inFile: Breakpoint[]): Promise<void> {
    const content = JSON.stringify(inFile);
    if (this.#sent.get(path) === content) return;
    this.#sent.set(path, content);
    for (const { id } of inFile) {
      // A binding's line may be about where the breakpoint used to be.
      this.#bound.set(id, { verified: this.#bound.get(id)?.verified ?? false });
    }
    const breakpoints = inFile.map(({ line, column, condition, hitCondition, logMessage }) => ({
      line,
      column,
      condition,
      hitCondition,
      logMessage,
    }));
    let results: Dap.Breakpoint[];
    try {
      results = (await this.#send('setBreakpoints', { source: { name: basename(path), path }, breakpoints }))
        .breakpoints;
    } catch (error) {
      results = inFile.map(() => ({ verified: false, message: messageOf(error) }));
    }
    if (this.#sent.get(path) !== content) return;
    for (const [index, { id }] of inFile.entries()) this.#bound.set(id, results?.[index] ?? { verified: false });
    this.#changed();
  }

  async #syncFilters(offered: ExceptionFilter[]): Promise<void> {
    const filters = offered.filter(({ enabled }) => enabled).map(({ filter }) => filter);
    if (this.#sentFilters === filters.join()) return;
    this.#sentFilters = filters.join();
    // An adapter with no filters isn't sent the request, and the session goes on without.
    await this.#send('setExceptionBreakpoints', { filters }).catch(() => {});
  }
}
