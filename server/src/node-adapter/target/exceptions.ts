import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Protocol } from 'devtools-protocol';
import type { Inspector } from '../inspector/inspector.ts';
import { asArgument, ownProperties, type Remote } from '../inspector/remote.ts';
import type { Scripts } from '../sources/scripts.ts';
import type { ExceptionFilters } from './exception-filters.ts';
import { type Frame, framesOfPause, framesOfStackText, fromUserCode } from './frames.ts';

type Calls = Protocol.Debugger.CallFrame[];

export interface Thrown {
  value: Remote;
  uncaught: boolean;
}

/** Each throw that is seen costs a pause of a few milliseconds, so a program that throws a lot is left alone. */
const KEPT_THROWS = 300;
/** Cleaning up after the fatal exception may throw and catch a few more. */
const REMEMBERED_THROWS = 8;
const KEPT_FRAMES = 20;

/** An error's description holds its stack, which tells it from others well enough. */
const identity = (value: Remote): string => value.description ?? String(value.value);

/** Node wraps a rejection that isn't an error in one of its own, which quotes a primitive. */
function isReportOf(reported: Remote, thrown: Remote): boolean {
  if (reported.className !== 'UnhandledPromiseRejection') return identity(reported) === identity(thrown);
  return thrown.objectId ? thrown.subtype !== 'error' : identity(reported).includes(`"${identity(thrown)}"`);
}

/** The objects of a stack, by `vm` context, since V8 passes none from one to another. An id names its context. */
function objectsOf(calls: Calls): Remote[][] {
  const objects = calls.slice(0, KEPT_FRAMES).flatMap((call) => [call.this, ...call.scopeChain.map((it) => it.object)]);
  const byContext = new Map<string, Remote[]>();
  for (const object of objects) {
    const context = object.objectId?.replace(/\d+$/, '');
    if (context !== undefined) byContext.set(context, [...(byContext.get(context) ?? []), object]);
  }
  return [...byContext.values()];
}

/**
 * Decides which exceptions stop the program. V8's forecast is wrong in two ways: it takes all that reach the top level
 * of an ES module for caught, since Node's loader catches them to report them, and a rejection for unhandled when its
 * handler is added a moment later. So the scopes of a doubtful throw are kept, and if the program then dies of it,
 * they are shown while Node waits for us to disconnect.
 */
export class Exceptions {
  readonly #inspector: Inspector;
  readonly #scripts: Scripts;
  readonly #kept: { value: Remote; calls: Calls; group: string; holders: Remote[] }[] = [];
  readonly #filters: ExceptionFilters;
  #throws = 0;
  #lastShown: string | undefined;

  constructor(inspector: Inspector, scripts: Scripts, filters: ExceptionFilters) {
    this.#filters = filters;
    this.#inspector = inspector;
    this.#scripts = scripts;
  }

  async setFilters(args: Dap.SetExceptionBreakpointsArguments): Promise<Dap.Breakpoint[]> {
    const breakpoints = this.#filters.set(args);
    await this.apply();
    return breakpoints;
  }

  async apply(): Promise<void> {
    const [all, uncaught] = [this.#filters.has('all'), this.#filters.has('uncaught')];
    const state = all || (uncaught && this.#throws < KEPT_THROWS) ? 'all' : uncaught ? 'uncaught' : 'none';
    await this.#inspector.send('Debugger.setPauseOnExceptions', { state });
  }

  /** Whether the user wants to stop at this throw. */
  async stopsAt({ value, uncaught }: Thrown, isRejection: boolean, calls: Calls): Promise<boolean> {
    const own = calls.map(({ location }) => !this.#scripts.place(location).skipped);
    const waitAndSee = isRejection && this.#throws + 1 < KEPT_THROWS;
    // Node throws and catches a good deal for its own purposes, with the user's call still on the stack.
    const concernsUser = uncaught ? own.includes(true) : own[0];
    const frame = (): Frame | undefined => fromUserCode(framesOfPause(calls, this.#scripts))[0];
    if (
      concernsUser &&
      (await this.#filters.match(uncaught && !waitAndSee ? ['all', 'uncaught'] : ['all'], value, frame))
    ) {
      this.#lastShown = identity(value);
      return true;
    }
    if (++this.#throws < KEPT_THROWS && own.includes(true)) await this.#keep(value, calls);
    if (this.#throws === KEPT_THROWS) {
      // Once throws go unseen, a kept one could be mistaken for a later one from the same line.
      this.#forgetAllBut(0);
      await this.apply();
    }
    return false;
  }

  /** For a program that has finished: the exception that it died of, unless it has stopped there already. */
  async fatal(): Promise<{ thrown: Thrown; frames: Frame[] } | undefined> {
    if (!this.#filters.has('all') && !this.#filters.has('uncaught')) return undefined;
    const value = await this.#reportedException();
    if (!value || identity(value) === this.#lastShown) return undefined;
    const kept = this.#kept.findLast((candidate) => isReportOf(value, candidate.value));
    const frames = kept
      ? await this.#restore(kept.calls, kept.holders)
      : framesOfStackText(value.description ?? '', this.#scripts);
    if (!frames.some(({ place }) => place && !place.skipped)) return undefined;
    const shown = fromUserCode(frames);
    const wanted = await this.#filters.match(['all', 'uncaught'], value, () => shown[0]);
    return wanted ? { thrown: { value, uncaught: true }, frames: shown } : undefined;
  }

  async #keep(value: Remote, calls: Calls): Promise<void> {
    const group = `throw-${this.#throws}`;
    const holding = objectsOf(calls).map((objects) =>
      this.#inspector.send('Runtime.callFunctionOn', {
        objectId: objects[0]?.objectId,
        functionDeclaration: '(...objects) => objects',
        arguments: objects.map(asArgument),
        objectGroup: group,
      }),
    );
    this.#kept.push({ value, calls, group, holders: (await Promise.all(holding)).map(({ result }) => result) });
    this.#forgetAllBut(REMEMBERED_THROWS);
  }

  #forgetAllBut(count: number): void {
    for (const { group } of this.#kept.splice(0, this.#kept.length - count)) {
      this.#inspector.post('Runtime.releaseObjectGroup', { objectGroup: group });
    }
  }

  async #restore(calls: Calls, holders: Remote[]): Promise<Frame[]> {
    const held = await Promise.all(holders.map((it) => ownProperties(this.#inspector, it, { generatePreview: false })));
    for (const [context, objects] of objectsOf(calls).entries()) {
      for (const [index, object] of objects.entries()) object.objectId = held[context]?.result[index]?.value?.objectId;
    }
    return framesOfPause(calls, this.#scripts, true).map((frame, index) =>
      index < KEPT_FRAMES ? frame : { ...frame, call: undefined },
    );
  }

  /** Enabling the Runtime domain replays what Node has reported, the console's backlog too, so it is a last resort. */
  async #reportedException(): Promise<Remote | undefined> {
    const { result } = await this.#inspector.send('Runtime.evaluate', { expression: 'process.exitCode', silent: true });
    if (!result.value) return undefined;
    let reported: Remote | undefined;
    this.#inspector.on('Runtime.exceptionThrown', ({ exceptionDetails }) => {
      reported = exceptionDetails.exception;
    });
    await this.#inspector.send('Runtime.enable');
    return reported;
  }
}
