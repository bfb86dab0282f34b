import type { Protocol } from 'devtools-protocol';
import type { Inspector } from '../inspector/inspector.ts';
import { callOn } from '../inspector/remote.ts';
import { positionOf } from '../sources/script.ts';
import type { Scripts } from '../sources/scripts.ts';
import type { Frame } from './frames.ts';

type Call = Protocol.Debugger.CallFrame;
type Location = Protocol.Debugger.Location;

/** Enough places after an `await` or a call to cover the branches that may follow it. */
const PLACES = 30;
/** The instruction by which a state machine tells `__generator` that its function has ended. */
const STATE_MACHINE_RETURN = 2;

export const keyOf = (location?: Location): string =>
  `${location?.scriptId}:${location?.lineNumber}:${location?.columnNumber}`;

/** Breakpoints that last for one step, at places to which none of V8's own steps leads. */
export class StepTraps {
  readonly #inspector: Inspector;
  readonly #scripts: Scripts;
  readonly #breakpointIds: string[] = [];
  readonly #done = new Set<string>();

  constructor(inspector: Inspector, scripts: Scripts) {
    this.#inspector = inspector;
    this.#scripts = scripts;
  }

  /** In a function that waits at `location`, for an `await` or a call. */
  after(location: Location): Promise<void> {
    return this.#set(location, PLACES);
  }

  /** In a function that is making a call. A loop may lead back from there. */
  async around({ location, functionLocation }: Call): Promise<void> {
    if (this.#scripts.place(location).skipped) return;
    await Promise.all([this.after(location), functionLocation && this.#set(functionLocation, -PLACES, location)]);
  }

  /**
   * V8 loses a step when a function returns by way of a `finally` block. That can happen to any step within the block,
   * and to one `out` of the function. Says if the caller has been prepared for it.
   */
  async pastFinally([top, ...callers]: Call[], out: boolean): Promise<boolean> {
    const caller = callers.find(({ location }) => !this.#scripts.place(location).skipped);
    const start = top?.functionLocation;
    const script = start && this.#scripts.get(start.scriptId);
    if (!caller || !script) return false;
    const end = (out && top.scopeChain.find(({ type }) => type === 'local')?.endLocation) || top.location;
    const [, ...blocks] = (await script.between(positionOf(start), positionOf(end))).split(/\bfinally\s*\{/);
    const isOpen = (block: string): boolean => block.split('{').length >= block.split('}').length;
    if (!blocks.some((block) => out || isOpen(block))) return false;
    await this.around(caller);
    return true;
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

  /** At the first few places from `start`, or with a negative count the last few before `end`. */
  async #set(start: Location, places: number, end?: Location): Promise<void> {
    const key = `${keyOf(start)} ${keyOf(end)}`;
    if (this.#done.has(key)) return;
    this.#done.add(key);
    const range = { start, end, restrictToFunction: true };
    const { locations } = await this.#inspector.send('Debugger.getPossibleBreakpoints', range);
    const chosen = places < 0 ? locations.slice(places) : locations.slice(0, places);
    const setting = chosen.map((location) => this.#inspector.send('Debugger.setBreakpoint', { location }));
    // V8 refuses a second breakpoint at one place.
    for (const set of await Promise.allSettled(setting)) {
      if (set.status === 'fulfilled') this.#breakpointIds.push(set.value.breakpointId);
    }
  }
}
