import type { Protocol } from 'devtools-protocol';
import type { Inspector } from '../inspector/inspector.ts';
import { callOn } from '../inspector/remote.ts';
import { positionOf } from '../sources/script.ts';
import type { Scripts } from '../sources/scripts.ts';
import type { Frame } from './frames.ts';

type Call = Protocol.Debugger.CallFrame;
type Location = Protocol.Debugger.Location;

/** Enough places after an `await` to cover the branches that may follow it. */
const PLACES_AFTER_AWAIT = 30;
/** The instruction by which a state machine tells `__generator` that its function has ended. */
const STATE_MACHINE_RETURN = 2;

export const keyOf = (location?: Location): string =>
  `${location?.scriptId}:${location?.lineNumber}:${location?.columnNumber}`;

/** Breakpoints that last for one step, at places to which none of V8's own steps leads. */
export class StepTraps {
  readonly #inspector: Inspector;
  readonly #scripts: Scripts;
  readonly #breakpointIds: string[] = [];
  readonly #starts = new Set<string>();

  constructor(inspector: Inspector, scripts: Scripts) {
    this.#inspector = inspector;
    this.#scripts = scripts;
  }

  /** In a function that waits at `location`, for an `await` or a call. */
  after(location: Location): Promise<void> {
    return this.#set(location, PLACES_AFTER_AWAIT);
  }

  /** In the async frame that led here, if it waits for the result. */
  async inAwaiter({ location }: Frame): Promise<void> {
    const script = location && this.#scripts.get(location.scriptId);
    if (script && /\bawait\b/.test(await script.lineAt(positionOf(location)))) await this.after(location);
  }

  /** In the body that a wrapper hands to its helper. V8 steps past the start of a generator that a helper runs. */
  async inBodyOf({ functionLocation: start }: Call): Promise<void> {
    const body = start && (await this.#scripts.get(start.scriptId)?.wrappedBody(positionOf(start)));
    if (body) await this.#set({ scriptId: start.scriptId, lineNumber: body.line, columnNumber: body.column }, 1);
  }

  /** Compiled for ES5, a function returns at an `await` and is called anew afterwards. Says if this is such a return. */
  async onReentry({ returnValue, functionLocation: start }: Call): Promise<boolean> {
    if (returnValue?.subtype !== 'array' || !start) return false;
    const script = this.#scripts.get(start.scriptId);
    if (!script?.map || !(await script.isStateMachine(positionOf(start)))) return false;
    const { value } = await callOn(this.#inspector, returnValue, 'function () { return this[0]; }');
    if (value === STATE_MACHINE_RETURN) return false;
    await this.#set(start, 1);
    return true;
  }

  clear(): void {
    for (const breakpointId of this.#breakpointIds) this.#inspector.post('Debugger.removeBreakpoint', { breakpointId });
  }

  async #set(start: Location, places: number): Promise<void> {
    if (this.#starts.has(keyOf(start))) return;
    this.#starts.add(keyOf(start));
    const { locations } = await this.#inspector.send('Debugger.getPossibleBreakpoints', {
      start,
      restrictToFunction: true,
    });
    const setting = locations
      .slice(0, places)
      .map((it) => this.#inspector.send('Debugger.setBreakpoint', { location: it }));
    // V8 refuses a second breakpoint at one place.
    for (const set of await Promise.allSettled(setting)) {
      if (set.status === 'fulfilled') this.#breakpointIds.push(set.value.breakpointId);
    }
  }
}
