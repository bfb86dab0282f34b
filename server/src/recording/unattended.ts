import { constants } from 'node:os';
import type { Dap, EventOf } from '#shared/debug/dap.ts';
import type { ConsoleEntry, GatewayEvents } from '#shared/debug/messages.ts';
import { type Snapshot, stackOf } from '#shared/debug/snapshot.ts';
import type { Audience } from '../debug/debugger.ts';
import type { Headless } from './headless.ts';

/** A program that some debuggers hold at a crash stops there again each time that it is continued. */
const SAME_CRASH = 3;

/** Stands in for the user: passes output on, and lets the program run on from any stop that Record leaves it at. */
export class Unattended implements Audience {
  readonly expansion = {};
  /** Resolves when the last session has ended. */
  readonly over: Promise<void>;
  /** A session ended by a failure, which has been printed. */
  failed = false;
  reachedLimit = false;
  /** By id, the lines to which adapters moved breakpoints. */
  readonly boundLines = new Map<string, number>();
  readonly #headless: Headless;
  readonly #warn: (message: string) => void;
  /** Whether each session that is going on was started by us, and not by another. */
  readonly #sessions = new Map<number, boolean>();
  #exitCode: number | undefined;
  #crash = { place: '', times: 0 };
  /** The number of the signal that the program last stopped at. */
  #signal: number | undefined;
  #cursor = 0;
  #end = (): void => {};

  constructor(headless: Headless, warn: (message: string) => void) {
    this.#headless = headless;
    this.#warn = warn;
    this.over = new Promise((resolve) => {
      this.#end = resolve;
    });
  }

  get exitCode(): number {
    const code = this.#exitCode ?? this.#headless.terminals.exitCode ?? 0;
    // lldb-dap gives a fatal signal's number as if it were the exit code.
    if (code === this.#signal) return 128 + code;
    return (code < 0 ? 128 - code : code) % 256 || Number(this.failed || code !== 0);
  }

  publish({ event, body }: EventOf<GatewayEvents>): void {
    if (event === 'stillpoint/breakpoints') {
      for (const { id, binding } of body.breakpoints) if (binding?.line) this.boundLines.set(id, binding.line);
    } else if (event === 'stillpoint/snapshot') {
      // It fails if the program has ended meanwhile.
      this.#goOn(body.session.id, body.snapshot).catch(() => {});
    } else if (event === 'stillpoint/session') {
      const { id, parentId, phase, problem, recording } = body.session;
      this.reachedLimit ||= recording?.ended === 'limit';
      this.failed ||= problem !== undefined && parentId === undefined;
      if (phase !== 'ended') this.#sessions.set(id, parentId === undefined);
      else if (this.#sessions.delete(id) && this.#sessions.size === 0) this.#end();
    }
  }

  relay(sessionId: number, { event, body }: Dap.Event): void {
    // Of a compound's programs, the first that fails counts.
    if (event === 'exited' && this.#sessions.get(sessionId) && Number.isInteger(body?.exitCode))
      this.#exitCode ||= body.exitCode;
  }

  outputArrived(): void {
    const { debug, terminals } = this.#headless;
    const { entries, cursor } = debug.console.read(this.#cursor, Infinity);
    this.#cursor = cursor;
    if (!terminals.echoing) for (const entry of entries) this.#print(entry);
  }

  #print({ category, text }: ConsoleEntry): void {
    // Delve tells of the exit in this way alone.
    const status = category === 'console' && /^Process \d+ has exited with status (-?\d+)/.exec(text);
    if (status) this.#exitCode ||= Number(status[1]);
    else if (category === 'stdout' || category === 'stderr') process[category].write(text);
    else if (/^(error|important|notice)$/.test(category) && !/ exited with code -?\d+\.$/.test(text))
      this.#warn(text.trimEnd());
  }

  async #goOn(sessionId: number, { threadId, reason, description = '', answers }: Snapshot): Promise<void> {
    const { debug } = this.#headless;
    const session = debug.session(sessionId);
    this.#signal = constants.signals[/\bSIG[A-Z]+/.exec(description)?.[0] as NodeJS.Signals];
    const [top] = stackOf(answers, threadId).frames;
    const place = /exception|signal|panic|fatal/.test(reason) ? `${sessionId} ${top?.source?.path} ${top?.line}` : '';
    this.#crash = { place, times: place && place === this.#crash.place ? this.#crash.times + 1 : 1 };
    if (this.#crash.times > SAME_CRASH) {
      this.#exitCode ||= 1;
      return session.stop();
    }
    const ids = debug.state.breakpoints.map(({ id }) => id);
    if (ids.length > 0) debug.changeBreakpoints((all) => all.edit([], ids));
    await session.debuggee.syncBreakpoints();
    await session.debuggee.request('continue', { threadId });
  }
}
