import { basename } from 'node:path';
import type { Protocol } from 'devtools-protocol';
import { nodePreload } from '../../installation.ts';
import { findBeside } from '../breakpoints/load-pause.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { positionOf, type Script } from '../sources/script.ts';
import type { Scripts } from '../sources/scripts.ts';
import { isTopLevel } from './frames.ts';
import { keyOf } from './step-traps.ts';

type Call = Protocol.Debugger.CallFrame;
type Location = Protocol.Debugger.BreakLocation;

/** V8 lists no more places than this at once. */
const PLACES_AT_ONCE = 1000;
const COMPILE = `process.getBuiltinModule?.('module').prototype._compile`;

/**
 * Has the program stop at each line of the user's, by a breakpoint on every statement. Steps would miss what Node's
 * own code calls, such as a timer's callback, and would crawl through the rest of it.
 */
export class Tracing {
  readonly #inspector: Inspector;
  readonly #scripts: Scripts;
  readonly #breakpointIds: string[] = [];
  /** Where the breakpoints are. */
  readonly #places = new Set<string>();
  readonly #arming = new Map<Script, Promise<void>>();
  /** The line of the last stop in its call, and the statements that have been passed there since. */
  #line = '';
  readonly #passed = new Set<string>();
  #ended = false;

  constructor(inspector: Inspector, scripts: Scripts) {
    this.#inspector = inspector;
    this.#scripts = scripts;
  }

  /** `calls` are those of the present stop, if there is one. */
  async begin(calls: Call[] = []): Promise<void> {
    const inspector = this.#inspector;
    this.#isNewLine(calls);
    // A file must get its breakpoints between being compiled and being run. V8 offers that pause for modules and
    // scripts, and CommonJS makes a file's `require` just then.
    const objectId = (await findBeside(inspector, COMPILE, 'makeRequireFunction'))?.objectId;
    // Not in our preload, which has yet to read the flags that the first pause removes.
    const file = 'arguments[0].filename';
    const condition = `!/${this.#scripts.skipping.pattern}/.test(${file}) && !${file}?.endsWith('${basename(nodePreload)}')`;
    await this.#set([
      inspector.send('Debugger.setInstrumentationBreakpoint', { instrumentation: 'beforeScriptExecution' }),
      ...(objectId ? [inspector.send('Debugger.setBreakpointOnFunctionCall', { objectId, condition })] : []),
    ]);
    for (const script of this.#scripts.all()) this.add(script);
    await this.settled();
  }

  add(script: Script): void {
    if (!script.path || script.skipped || this.#arming.has(script)) return;
    // V8 may have dropped the script.
    this.#arming.set(
      script,
      this.#arm(script).catch(() => {}),
    );
  }

  /** Resolves when every script so far has its breakpoints. */
  settled(): Promise<unknown> {
    return Promise.all(this.#arming.values());
  }

  /** Whether the program is at a line to stop at. Coming round to a statement again, as a loop does, counts as one. */
  stopsAt(calls: Call[]): boolean {
    const [top] = calls;
    if (!top || !this.#places.has(keyOf(top.location))) return false;
    // V8 pauses once more past the last statement of a file.
    return !(top.returnValue && isTopLevel(top, this.#scripts)) && this.#isNewLine(calls);
  }

  /** Call it at a stop for any other reason. */
  stoppedAt(calls: Call[]): void {
    this.#isNewLine(calls);
  }

  end(): void {
    this.#ended = true;
    for (const breakpointId of this.#breakpointIds.splice(0))
      this.#inspector.post('Debugger.removeBreakpoint', { breakpointId });
  }

  #isNewLine(calls: Call[]): boolean {
    const [top] = calls;
    if (!top) return false;
    const line = `${calls.length} ${keyOf(top.functionLocation)} ${this.#scripts.placeOf(top).line}`;
    const isNew = line !== this.#line || this.#passed.has(keyOf(top.location));
    if (isNew) this.#passed.clear();
    this.#passed.add(keyOf(top.location));
    this.#line = line;
    return isNew;
  }

  async #arm(script: Script): Promise<void> {
    const chosen: Location[] = [];
    let lastLine: string | undefined;
    for (const location of await this.#placesIn(script)) {
      const { source, line, skipped } = this.#scripts.place(location);
      if (skipped || (await script.isGenerated(positionOf(location)))) continue;
      // Each pause costs a round trip, and a line's further calls would only be passed, unless one begins a function.
      const here = `${line} ${source.path ?? source.name}`;
      const before = here === lastLine && location.type === 'call' ? chosen.at(-1) : undefined;
      if (!before || /=>|\{/.test(await script.between(positionOf(before), positionOf(location))))
        chosen.push(location);
      lastLine = here;
    }
    for (const location of chosen) this.#places.add(keyOf(location));
    await this.#set(chosen.map((location) => this.#inspector.send('Debugger.setBreakpoint', { location })));
  }

  async #placesIn({ id: scriptId }: Script): Promise<Location[]> {
    const all: Location[] = [];
    for (let start = { scriptId, lineNumber: 0, columnNumber: 0 }; ; ) {
      const { locations } = await this.#inspector.send('Debugger.getPossibleBreakpoints', { start });
      all.push(...locations);
      const last = locations.at(-1);
      if (!last || locations.length < PLACES_AT_ONCE) return all;
      start = { scriptId, lineNumber: last.lineNumber, columnNumber: (last.columnNumber ?? 0) + 1 };
    }
  }

  async #set(setting: Promise<{ breakpointId: string }>[]): Promise<void> {
    // V8 refuses a second breakpoint at one place, where the first does as well.
    for (const set of await Promise.allSettled(setting))
      if (set.status === 'fulfilled') this.#breakpointIds.push(set.value.breakpointId);
    if (this.#ended) this.end();
  }
}
