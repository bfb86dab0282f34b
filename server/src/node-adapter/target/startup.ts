import type { Inspector } from '../inspector/inspector.ts';

const IS_BARE = `typeof process === 'undefined'\n//# sourceURL=node:stillpoint/startup`;
/** Node's first script after its set-up, which goes on to load the program. */
const MAIN = '^node:internal/main/';

/**
 * Holds a target that waits for a debugger until it is told to run. A Node built without a startup snapshot, as a
 * shared library is, waits before it has a `process` or a `console`. That one is held in a pause after its set-up.
 */
export class Startup {
  readonly #inspector: Inspector;
  #onPause: (() => void) | undefined;
  #paused = false;

  constructor(inspector: Inspector) {
    this.#inspector = inspector;
  }

  /** Resolves when Node has set itself up. The target must be waiting, with its debugger enabled. */
  async setUp(): Promise<void> {
    const inspector = this.#inspector;
    if (!(await inspector.send('Runtime.evaluate', { expression: IS_BARE })).result.value) return;
    const { breakpointId } = await inspector.send('Debugger.setBreakpointByUrl', { urlRegex: MAIN, lineNumber: 0 });
    const paused = new Promise<void>((resolve) => {
      this.#onPause = resolve;
    });
    inspector.post('Runtime.runIfWaitingForDebugger');
    await Promise.race([paused, inspector.closed]);
    await inspector.send('Debugger.removeBreakpoint', { breakpointId });
  }

  /** Tells whether a pause is the one that holds the target. */
  claimsPause(): boolean {
    if (!this.#onPause) return false;
    this.#onPause();
    this.#onPause = undefined;
    this.#paused = true;
    return true;
  }

  run(): void {
    this.#inspector.post(this.#paused ? 'Debugger.resume' : 'Runtime.runIfWaitingForDebugger');
    this.#paused = false;
  }
}
