import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import type { Client } from '../client.ts';
import type { AgentReport } from '../inspector/agent.ts';
import type { Inspector } from '../inspector/inspector.ts';
import type { Script } from '../sources/script.ts';
import type { Scripts } from '../sources/scripts.ts';
import { isInstalled } from '../sources/skipping.ts';
import { Breakpoint } from './breakpoint.ts';

const behaviour = ({ condition, hitCondition, logMessage }: Dap.SourceBreakpoint): string =>
  JSON.stringify([condition || '', hitCondition || '', logMessage || '']);

/** The maps of installed packages are read only for a breakpoint inside one. */
export const mapsTo = (script: Script, home: Breakpoint['home']): boolean =>
  typeof home === 'string' &&
  script.url !== '' &&
  (!isInstalled(script.url) || isInstalled(home) || !script.skipped) &&
  !!script.map?.has(home);

/** The source breakpoints of one target. */
export class Breakpoints {
  readonly #inspector: Inspector;
  readonly #scripts: Scripts;
  readonly #client: Client;
  readonly #byHome = new Map<Breakpoint['home'], Breakpoint[]>();
  /** Changes run one at a time, so that a script that loads during a request sees all of it or none. */
  #queue: Promise<unknown> = Promise.resolve();
  #lastId = 0;

  constructor(inspector: Inspector, scripts: Scripts, client: Client) {
    this.#inspector = inspector;
    this.#scripts = scripts;
    this.#client = client;
    inspector.on('Debugger.breakpointResolved', ({ breakpointId, location }) => {
      void this.#enqueue(async () => {
        const breakpoint = this.#all().find((candidate) => candidate.owns(breakpointId));
        if (breakpoint) await this.#announcing(breakpoint, () => breakpoint.resolve(breakpointId, location));
      });
    });
  }

  /** Resolves when every script parsed so far has its breakpoints. */
  get settled(): Promise<unknown> {
    return this.#queue;
  }

  /** Whether any of them can stop the program. */
  get canStop(): boolean {
    return this.#all().some(({ wanted, defect }) => !wanted.logMessage && !defect);
  }

  /** Replaces a file's breakpoints. One that stays where it was keeps its id, and if unchanged its hit count. */
  async set({ source, breakpoints = [] }: Dap.SetBreakpointsArguments): Promise<Dap.Breakpoint[]> {
    if (!Array.isArray(breakpoints) || !breakpoints.every((wanted) => Number.isInteger(wanted?.line))) {
      throw new Failure('bad-request', 'Each breakpoint needs a whole number as its line.');
    }
    const home = this.#scripts.homeOf(source);
    if (!home) return breakpoints.map(() => ({ verified: false, message: 'The program has no such source.' }));
    return this.#enqueue(async () => {
      const before = this.#byHome.get(home) ?? [];
      const unmatched = new Set(before);
      const after = breakpoints.map((wanted) => {
        const old = [...unmatched].find((it) => it.wanted.line === wanted.line && it.wanted.column === wanted.column);
        if (old) unmatched.delete(old);
        if (old && behaviour(old.wanted) === behaviour(wanted)) return old;
        return this.#create(old?.id ?? ++this.#lastId, home, wanted);
      });
      this.#byHome.set(home, after);
      await Promise.all([
        ...before.filter((old) => !after.includes(old)).map((old) => old.remove()),
        ...after.filter((fresh) => !before.includes(fresh)).map((fresh) => this.#place(fresh)),
      ]);
      return after.map((breakpoint) => this.#describe(breakpoint));
    });
  }

  bind(script: Script): void {
    const breakpoints = (): Breakpoint[] => this.#all().filter(({ home }) => mapsTo(script, home));
    if (!script.url || script.url.startsWith('node:')) return;
    void this.#enqueue(() =>
      Promise.all(breakpoints().map((it) => this.#announcing(it, () => it.placeInScript(script)))),
    );
  }

  /** The client's ids for those of the inspector's breakpoints that are the user's. */
  idsOf(inspectorIds: string[]): number[] {
    return this.#all().flatMap((breakpoint) => (inspectorIds.some((id) => breakpoint.owns(id)) ? [breakpoint.id] : []));
  }

  print({ id, kind, text }: AgentReport): void {
    const breakpoint = this.#all().find(({ tag }) => tag === id);
    if (!breakpoint) return;
    const source = this.#scripts.sourceAt(breakpoint.home);
    const { line } = this.#describe(breakpoint);
    const output = kind === 'log' ? text : `The condition of the breakpoint at ${source.name}:${line} failed: ${text}`;
    this.#client.tellJoined(id, { category: 'console', output: `${output}\n`, source, line });
  }

  #all(): Breakpoint[] {
    return [...this.#byHome.values()].flat();
  }

  #enqueue<T>(change: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(change);
    this.#queue = done.catch(() => {});
    return done;
  }

  #create(id: number, home: Breakpoint['home'], wanted: Dap.SourceBreakpoint): Breakpoint {
    const { first } = this.#client;
    const line = Math.max(0, wanted.line - first.line);
    const column = Math.max(0, (wanted.column ?? 0) - first.column);
    return new Breakpoint(this.#inspector, this.#scripts, { id, home, wanted, position: { line, column } });
  }

  async #place(breakpoint: Breakpoint): Promise<void> {
    const mapped = this.#scripts.all().filter((script) => mapsTo(script, breakpoint.home));
    if (!mapped.some((script) => script.path === breakpoint.home)) await breakpoint.placeInFile();
    for (const script of mapped) await breakpoint.placeInScript(script);
  }

  async #announcing(breakpoint: Breakpoint, change: () => unknown): Promise<void> {
    const before = JSON.stringify(this.#describe(breakpoint));
    await change();
    const after = this.#describe(breakpoint);
    if (JSON.stringify(after) !== before) this.#client.tell('breakpoint', { reason: 'changed', breakpoint: after });
  }

  #describe({ id, wanted, actual, defect }: Breakpoint): Dap.Breakpoint {
    const { first } = this.#client;
    if (actual) return { id, verified: true, line: actual.line + first.line, column: actual.column + first.column };
    if (defect) return { id, verified: false, line: wanted.line, reason: 'failed', message: defect };
    return { id, verified: false, line: wanted.line, reason: 'pending', message: 'No loaded code has this line yet.' };
  }
}
