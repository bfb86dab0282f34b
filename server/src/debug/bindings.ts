import { basename } from 'node:path';
import type { Binding, Breakpoint, BreakpointOf, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import type { Dap, DapEvents, Send } from '#shared/debug/dap.ts';
import { messageOf } from '#shared/errors.ts';
import type { SourceNames } from './source-names.ts';

const needs: [(breakpoint: Breakpoint) => unknown, keyof Dap.Capabilities, string][] = [
  [({ kind }) => kind === 'function', 'supportsFunctionBreakpoints', 'function breakpoints'],
  [({ kind }) => kind === 'data', 'supportsDataBreakpoints', 'data breakpoints'],
  [({ kind }) => kind === 'instruction', 'supportsInstructionBreakpoints', 'instruction breakpoints'],
  [({ condition }) => condition, 'supportsConditionalBreakpoints', 'conditions'],
  [({ hitCondition }) => hitCondition, 'supportsHitConditionalBreakpoints', 'hit counts'],
  [(one) => one.kind === 'source' && one.logMessage, 'supportsLogPoints', 'log messages'],
];

/** Why a breakpoint can't be sent: without its option it would stop where the user didn't ask. */
function refusal(breakpoint: Breakpoint, capabilities: Dap.Capabilities): string | undefined {
  const lacking = needs.find(([uses, flag]) => uses(breakpoint) && !capabilities[flag]);
  return lacking && `This debugger does not support ${lacking[2]}.`;
}

/** The breakpoints that one request replaces: those of a file, or all of another kind. */
function groupOf(breakpoint: Breakpoint): string {
  return breakpoint.kind === 'source' ? `source ${breakpoint.path}` : breakpoint.kind;
}

/** Sends a group. `sample` says which, since the group may have become empty. */
async function sendGroup(send: Send, sample: Breakpoint, group: Breakpoint[]): Promise<Dap.Breakpoint[] | undefined> {
  const listed = <Kind extends Breakpoint['kind'], T>(
    _: Kind,
    own: (one: BreakpointOf<Kind>) => T,
  ): { breakpoints: T[] } => ({
    breakpoints: group.map((one) => ({
      ...own(one as BreakpointOf<Kind>),
      condition: one.condition,
      hitCondition: one.hitCondition,
    })),
  });
  switch (sample.kind) {
    case 'source': {
      const { path, sourceReference } = sample;
      const source = sourceReference ? { name: basename(path), sourceReference } : { name: basename(path), path };
      const list = listed('source', ({ line, column, logMessage }) => ({ line, column, logMessage }));
      return (await send('setBreakpoints', { source, ...list }))?.breakpoints;
    }
    case 'function':
      return (
        await send(
          'setFunctionBreakpoints',
          listed('function', ({ name }) => ({ name })),
        )
      )?.breakpoints;
    case 'data':
      return (
        await send(
          'setDataBreakpoints',
          listed('data', ({ dataId, accessType }) => ({ dataId, accessType })),
        )
      )?.breakpoints;
    case 'instruction': {
      const list = listed('instruction', ({ instructionReference }) => ({ instructionReference }));
      return (await send('setInstructionBreakpoints', list))?.breakpoints;
    }
  }
}

/** Keeps one adapter's breakpoints in step with the workspace's, and remembers what it made of them. */
export class Bindings {
  readonly #send: Send;
  readonly #changed: () => void;
  readonly #refused: (text: string) => void;
  readonly #names: SourceNames;
  /** By the workspace's id for the breakpoint. `id` is the adapter's. */
  readonly #bound = new Map<string, Binding & { id?: number }>();
  /** What was last sent for each group, to send only what has changed. */
  readonly #sent = new Map<string, { sample: Breakpoint; content: string }>();
  #sentFilters: string | undefined;

  constructor(send: Send, names: SourceNames, changed: () => void, refused: (text: string) => void) {
    this.#send = send;
    this.#names = names;
    this.#changed = changed;
    this.#refused = refused;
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
    const groups = new Map([...this.#sent].map(([key, { sample }]) => [key, { sample, members: [] as Breakpoint[] }]));
    const wanted = breakpoints.filter(({ enabled }) => enabled);
    for (const breakpoint of wanted) {
      const message = refusal(breakpoint, capabilities);
      if (message) {
        this.#bound.set(breakpoint.id, { verified: false, message });
        continue;
      }
      const group = groups.get(groupOf(breakpoint)) ?? { sample: breakpoint, members: [] };
      group.members.push(breakpoint);
      groups.set(groupOf(breakpoint), group);
    }
    const ids = new Set(wanted.map(({ id }) => id));
    for (const id of this.#bound.keys()) if (!ids.has(id)) this.#bound.delete(id);
    const sending = [...groups.values()].map(({ sample, members }) => this.#syncGroup(sample, members));
    await Promise.all([...sending, this.#syncFilters(filters, capabilities)]);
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

  async #syncGroup(sample: Breakpoint, members: Breakpoint[]): Promise<void> {
    const key = groupOf(sample);
    const content = JSON.stringify(members);
    if (this.#sent.get(key)?.content === content) return;
    this.#sent.set(key, { sample, content });
    // A binding's line may be about where the breakpoint used to be.
    for (const { id } of members) this.#bound.set(id, { verified: this.#bound.get(id)?.verified ?? false });
    const outdated = (): boolean => this.#sent.get(key)?.content !== content;
    const path = sample.kind === 'source' && !sample.sourceReference ? sample.path : undefined;
    const send = (): Promise<Dap.Breakpoint[] | undefined> =>
      sendGroup(this.#send, { ...sample, ...(path && { path: this.#names.of(path) }) }, members).catch(
        (error: unknown) => members.map(() => ({ verified: false, message: messageOf(error) })),
      );
    const take = (results: Dap.Breakpoint[] | undefined): void => {
      if (outdated()) return;
      for (const [index, { id }] of members.entries()) this.#bound.set(id, results?.[index] ?? { verified: false });
      this.#changed();
    };
    const named = path && this.#names.of(path);
    const results = await send();
    // At once, since `breakpoint` events about them may follow.
    take(results);
    if (!path || members.length === 0 || results?.some(({ verified }) => verified)) return;
    await this.#names.seek(path);
    if (!outdated() && this.#names.of(path) !== named) take(await send());
  }

  async #syncFilters(offered: ExceptionFilter[], { supportsExceptionFilterOptions }: Dap.Capabilities): Promise<void> {
    const enabled = offered.filter((one) => one.enabled);
    const conditional = supportsExceptionFilterOptions
      ? enabled.filter((one) => one.supportsCondition && one.condition)
      : [];
    const plain = enabled.filter((one) => !conditional.includes(one));
    const args = {
      filters: plain.map(({ filter }) => filter),
      filterOptions:
        conditional.length > 0
          ? conditional.map(({ filter, condition }) => ({ filterId: filter, condition }))
          : undefined,
    };
    if (this.#sentFilters === JSON.stringify(args)) return;
    this.#sentFilters = JSON.stringify(args);
    // An adapter with no filters isn't sent the request, and the session goes on without.
    const answer = await this.#send('setExceptionBreakpoints', args).catch(() => undefined);
    for (const [index, { label }] of [...plain, ...conditional].entries()) {
      const { verified, reason, message } = answer?.breakpoints?.[index] ?? {};
      if (!verified && reason !== 'pending' && message) this.#refused(`${label}: ${message}`);
    }
  }
}
