import type { Protocol } from 'devtools-protocol';
import type { Inspector } from '../inspector/inspector.ts';
import { callOn } from '../inspector/remote.ts';
import { positionOf } from '../sources/script.ts';
import type { Place, Scripts } from '../sources/scripts.ts';
import type { Blackbox } from './blackbox.ts';
import { isTopLevel } from './frames.ts';

export type Move = 'Debugger.stepOver' | 'Debugger.stepInto' | 'Debugger.stepOut';
type Calls = Protocol.Debugger.CallFrame[];

/**
 * V8 passes through skipped code by itself, except the part of Node that comes from its start-up snapshot. There we
 * step through only the function that was called, which reaches the listener of an `emit`, and only this far: all
 * the way through `console.log` would take seconds.
 */
const STEPS_IN_SKIPPED_CODE = 40;
/** Enough places after an `await` to cover the branches that may follow it. */
const PLACES_AFTER_AWAIT = 30;

/** The instruction by which a state machine tells `__generator` that its function has ended. */
const STATE_MACHINE_RETURN = 2;
/** A loop on one line may never reach the call that was chosen. */
const MOVES_TO_TARGET = 200;

interface Parts {
  inspector: Inspector;
  scripts: Scripts;
  blackbox: Blackbox;
}

const keyOf = (location?: Protocol.Debugger.Location): string =>
  `${location?.scriptId}:${location?.lineNumber}:${location?.columnNumber}`;

/** One step of the user's, by original lines. It takes as many of V8's steps, which go by statements, as it needs. */
export class Step {
  readonly move: Move;
  readonly #inspector: Inspector;
  readonly #scripts: Scripts;
  readonly #blackbox: Blackbox;
  readonly #depth: number;
  readonly #origin: { place: Place; location: Protocol.Debugger.Location; function: string } | undefined;
  readonly #visited = new Set<string>();
  readonly #breakpointIds: string[] = [];
  #interrupted = false;
  #skippedSteps = 0;
  /** The one call to step into, until it has been entered. */
  #target: Protocol.Debugger.Location | undefined;
  #movesToTarget = 0;

  constructor(move: Move, calls: Calls, { inspector, scripts, blackbox }: Parts, target?: Protocol.Debugger.Location) {
    this.#target = target;
    const [top] = calls;
    this.move = move;
    this.#inspector = inspector;
    this.#scripts = scripts;
    this.#blackbox = blackbox;
    blackbox.divide(top && scripts.get(top.location.scriptId));
    this.#depth = calls.length;
    this.#origin = top && {
      place: scripts.place(top.location),
      location: top.location,
      function: keyOf(top.functionLocation),
    };
    this.#visited.add(keyOf(top?.location));
  }

  /** The move that picks the step up after a breakpoint of our own, at which V8 forgets it. */
  async afterInterruption(calls: Calls): Promise<Move | 'Debugger.resume'> {
    const origin = this.#origin;
    if (origin && !calls.some(({ functionLocation }) => keyOf(functionLocation) === origin.function)) {
      if (this.#breakpointIds.length === 0) await this.#awaitReturnTo(origin.location);
      return 'Debugger.resume';
    }
    this.#interrupted = true;
    return 'Debugger.stepOut';
  }

  end(): void {
    for (const breakpointId of this.#breakpointIds) this.#inspector.post('Debugger.removeBreakpoint', { breakpointId });
  }

  /** The next move from where V8 has paused, or nothing if the step ends here. */
  async next(calls: Calls): Promise<Move | 'Debugger.resume' | undefined> {
    const [top] = calls;
    if (!top) return undefined;
    const deepest = this.move === 'Debugger.stepOut' ? this.#depth - 1 : this.#depth;
    if (this.#interrupted && calls.length > deepest) return 'Debugger.stepOut';
    this.#interrupted = false;

    if (this.#target && calls.length > this.#depth) {
      if (keyOf(calls.at(-this.#depth)?.location) !== keyOf(this.#target)) return 'Debugger.stepOut';
      this.#target = undefined;
    }

    const onward = this.move === 'Debugger.stepInto' ? this.move : 'Debugger.stepOver';
    const script = this.#scripts.get(top.location.scriptId);
    this.#blackbox.divide(script);
    if (await this.#suspendsStateMachine(top)) return 'Debugger.resume';
    if (await script?.runsGenerated(top)) return onward;
    const place = this.#scripts.place(top.location);
    if (place.skipped) {
      const calledByNode = this.#scripts.get(calls[1]?.location.scriptId ?? '')?.url.startsWith('node:') ?? true;
      const seeking =
        this.move === 'Debugger.stepInto' && !calledByNode && this.#skippedSteps++ < STEPS_IN_SKIPPED_CODE;
      return seeking ? onward : 'Debugger.stepOut';
    }
    // V8 pauses once more past the last statement of a file.
    if (top.returnValue && isTopLevel(top, this.#scripts)) return onward;

    const origin = this.#origin;
    // A function that resumes after an `await` has lost its callers.
    const sameCall = calls.length <= this.#depth && keyOf(top.functionLocation) === origin?.function;
    const sameLine = sameCall && place.source === origin.place.source && place.line === origin.place.line;
    if (sameLine && this.#target && this.#movesToTarget++ < MOVES_TO_TARGET) return onward;
    // Coming round to a position again means a loop on one line, which may never leave it.
    if (!sameLine || this.move === 'Debugger.stepOut' || this.#visited.has(keyOf(top.location))) return undefined;
    this.#visited.add(keyOf(top.location));
    return onward;
  }

  /** Compiled for ES5, a function returns at an `await`, and is called anew afterwards. A breakpoint waits there. */
  async #suspendsStateMachine({ returnValue, functionLocation: start }: Protocol.Debugger.CallFrame): Promise<boolean> {
    if (returnValue?.subtype !== 'array' || !start || keyOf(start) !== this.#origin?.function) return false;
    const script = this.#scripts.get(start.scriptId);
    if (!script?.map || !(await script.isStateMachine(positionOf(start)))) return false;
    const { value } = await callOn(this.#inspector, returnValue, 'function () { return this[0]; }');
    if (value === STATE_MACHINE_RETURN) return false;
    if (this.#breakpointIds.length === 0) await this.#awaitReturnTo(start, 1);
    return true;
  }

  /** The function is suspended at an `await`, so no step leads back to it, but a breakpoint does. */
  async #awaitReturnTo(start: Protocol.Debugger.Location, places = PLACES_AFTER_AWAIT): Promise<void> {
    const { locations } = await this.#inspector.send('Debugger.getPossibleBreakpoints', {
      start,
      restrictToFunction: true,
    });
    const distinct = new Map(locations.map((location) => [keyOf(location), location]));
    const set = [...distinct.values()]
      .slice(0, places)
      .map((location) => this.#inspector.send('Debugger.setBreakpoint', { location }));
    this.#breakpointIds.push(...(await Promise.all(set)).map(({ breakpointId }) => breakpointId));
  }
}
