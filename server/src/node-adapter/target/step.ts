import type { Protocol } from 'devtools-protocol';
import type { Inspector } from '../inspector/inspector.ts';
import type { Place, Scripts } from '../sources/scripts.ts';
import type { Blackbox } from './blackbox.ts';
import { type Frame, isTopLevel } from './frames.ts';
import { keyOf, StepTraps } from './step-traps.ts';
import type { Stop } from './stop.ts';

export type Move = 'Debugger.stepOver' | 'Debugger.stepInto' | 'Debugger.stepOut';
type Calls = Protocol.Debugger.CallFrame[];

/**
 * V8 passes through skipped code by itself, except the part of Node that comes from its start-up snapshot. There we
 * step through only the function that was called, which reaches the listener of an `emit`, and only this far: all
 * the way through `console.log` would take seconds.
 */
const STEPS_IN_SKIPPED_CODE = 40;
/** A loop on one line may never reach the call that was chosen. */
const MOVES_TO_TARGET = 200;

interface Parts {
  inspector: Inspector;
  scripts: Scripts;
  blackbox: Blackbox;
}

/** One step of the user's, by original lines. It takes as many of V8's steps, which go by statements, as it needs. */
export class Step {
  readonly move: Move;
  readonly #traps: StepTraps;
  /** The user's frame that may be waiting for this stack to end. */
  readonly #awaiter: Frame | undefined;
  readonly #leavesStack: boolean;
  readonly #scripts: Scripts;
  readonly #blackbox: Blackbox;
  readonly #depth: number;
  /** The greatest depth at which it may end, once it has been interrupted. */
  readonly #deepest: number;
  readonly #origin: { place: Place; location: Protocol.Debugger.Location; function: string } | undefined;
  readonly #visited = new Set<string>();
  #interrupted = false;
  #skippedSteps = 0;
  #inHelper = false;
  /** The one call to step into, until it has been entered. */
  #target: Protocol.Debugger.Location | undefined;
  #movesToTarget = 0;

  constructor(
    move: Move,
    { calls, frames }: Stop,
    { inspector, scripts, blackbox }: Parts,
    target?: Protocol.Debugger.Location,
  ) {
    this.#target = target;
    const [top] = calls;
    this.move = move;
    this.#traps = new StepTraps(inspector, scripts);
    const own = frames.filter(({ place }) => place?.skipped === false);
    this.#awaiter = own.find(({ location }) => location);
    // Out of a native async function, V8 finds the way by itself.
    const endsChain = own[1] === this.#awaiter && frames.find(({ call }) => !call)?.name !== 'await';
    this.#leavesStack = endsChain || (!!top && isTopLevel(top, scripts));
    this.#scripts = scripts;
    this.#blackbox = blackbox;
    blackbox.divide(top && scripts.get(top.location.scriptId));
    this.#depth = calls.length;
    this.#deepest = move === 'Debugger.stepOut' ? calls.length - 1 : calls.length;
    this.#origin = top && {
      place: scripts.placeOf(top),
      location: top.location,
      function: keyOf(top.functionLocation),
    };
    this.#visited.add(keyOf(top?.location));
  }

  /** Resolves when the first move can be made. */
  async begin(calls: Calls): Promise<void> {
    const out = this.move === 'Debugger.stepOut';
    // The step is worth making even if V8 refuses one of these.
    const [prepared] = await Promise.allSettled([
      this.#traps.pastFinally(calls, out),
      out && this.#awaiter && this.#leavesStack && this.#traps.inAwaiter(this.#awaiter),
    ]);
    this.#interrupted = out && prepared.status === 'fulfilled' && prepared.value;
  }

  /** The move that picks the step up after a breakpoint of our own, at which V8 forgets it. */
  async afterInterruption(calls: Calls): Promise<Move | 'Debugger.resume'> {
    const origin = this.#origin;
    if (origin && !calls.some(({ functionLocation }) => keyOf(functionLocation) === origin.function)) {
      await this.#traps.after(origin.location);
      return 'Debugger.resume';
    }
    // Stepping out may overshoot, since the call may be awaited.
    const waiting = calls.at(-this.#deepest);
    if (waiting) await this.#traps.around(waiting);
    this.#interrupted = true;
    return 'Debugger.stepOut';
  }

  end(): void {
    this.#traps.clear();
  }

  /** The next move from where V8 has paused, or nothing if the step ends here. */
  async next(calls: Calls): Promise<Move | 'Debugger.resume' | undefined> {
    const [top] = calls;
    if (!top) return undefined;
    if (this.#interrupted && calls.every(({ location }) => this.#scripts.place(location).skipped)) {
      this.#interrupted = false;
      return 'Debugger.resume';
    }
    if (this.#interrupted && calls.length > this.#deepest) return 'Debugger.stepOut';
    this.#interrupted = false;

    if (this.#target && calls.length > this.#depth) {
      if (keyOf(calls.at(-this.#depth)?.location) !== keyOf(this.#target)) return 'Debugger.stepOut';
      this.#target = undefined;
    }

    const onward = this.move === 'Debugger.stepInto' ? this.move : 'Debugger.stepOver';
    const script = this.#scripts.get(top.location.scriptId);
    this.#blackbox.divide(script);
    const inOrigin = keyOf(top.functionLocation) === this.#origin?.function;
    if (inOrigin && (await this.#traps.onReentry(top))) return 'Debugger.resume';
    const fromHelper = this.#inHelper;
    this.#inHelper = false;
    if (await script?.runsGenerated(top)) {
      this.#inHelper = calls.length > this.#depth;
      if (this.move === 'Debugger.stepInto') await this.#traps.inBodyOf(top);
      return onward;
    }
    const place = this.#scripts.placeOf(top);
    if (place.skipped) {
      const calledByNode = this.#scripts.get(calls[1]?.location.scriptId ?? '')?.url.startsWith('node:') ?? true;
      const seeking =
        this.move === 'Debugger.stepInto' && !calledByNode && this.#skippedSteps++ < STEPS_IN_SKIPPED_CODE;
      if (seeking) return onward;
      await this.#traps.pastFinally(calls, true);
      return 'Debugger.stepOut';
    }
    // V8 pauses once more past the last statement of a file.
    if (top.returnValue && isTopLevel(top, this.#scripts)) {
      if (this.#awaiter && inOrigin) await this.#traps.inAwaiter(this.#awaiter);
      return onward;
    }

    const origin = this.#origin;
    // A function that resumes after an `await` has lost its callers.
    const sameCall = calls.length <= this.#depth && inOrigin;
    const sameLine = sameCall && place.source === origin?.place.source && place.line === origin.place.line;
    if (sameLine && this.#target && this.#movesToTarget++ < MOVES_TO_TARGET) return onward;
    // Coming round to a position again means a loop on one line, which may never leave it. But `new lib.Thing()` is
    // at one position before and after the getter that a compiler made of the import.
    const visit = keyOf(top.location) + (fromHelper ? ' again' : '');
    if (!sameLine || this.move === 'Debugger.stepOut' || this.#visited.has(visit)) return undefined;
    this.#visited.add(visit);
    return onward;
  }
}
