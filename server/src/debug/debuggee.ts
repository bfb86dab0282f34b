import type { Breakpoint, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import { supports } from '#shared/debug/capabilities.ts';
import type { Dap, DapEvents, EventOf } from '#shared/debug/dap.ts';
import type { GatewayArguments } from '#shared/debug/messages.ts';
import { Failure } from '#shared/errors.ts';
import { Recorder } from '../history/recorder.ts';
import type { Recording } from '../history/recording.ts';
import { within } from '../process/deadline.ts';
import type { AdapterClient, Arguments } from './adapter.ts';
import { Bindings } from './bindings.ts';
import { Execution, type ExecutionOwner } from './execution.ts';
import { entryOfResult, type Output } from './output.ts';
import { SourceNames } from './source-names.ts';

export interface DebuggeeOwner extends Omit<ExecutionOwner, 'adapter' | 'opensObjects' | 'record'> {
  recording: Recording;
  drainOutput(): void;
  log(output: Output): void;
  /** What the adapter is to stop at. */
  breakpoints(): { breakpoints: Breakpoint[]; filters: ExceptionFilter[] };
  bindingsChanged(): void;
}

const RESUMING = new Set([
  'continue',
  'next',
  'stepIn',
  'stepOut',
  'stepBack',
  'reverseContinue',
  'goto',
  'restartFrame',
]);
/** An adapter that hasn't been primed by now doesn't hold the program back any longer. */
const PRIME_MS = 3000;
const WRITING = new Set(['setVariable', 'setExpression', 'writeMemory']);

const isAt = (one: Breakpoint, path: string | undefined, line: number): boolean =>
  one.kind === 'source' && one.path === path && one.line === line;

/** The program as one adapter shows it: its threads, stops and breakpoints, kept in step with requests and events. */
export class Debuggee {
  readonly adapter: AdapterClient;
  readonly execution: Execution;
  readonly bindings: Bindings;
  readonly recorder: Recorder;
  readonly #owner: DebuggeeOwner;
  #primed = false;
  #configured = false;
  /** Where "run to cursor" is heading. */
  #destination: Breakpoint[] = [];

  constructor(adapter: AdapterClient, owner: DebuggeeOwner) {
    this.adapter = adapter;
    this.#owner = owner;
    this.execution = new Execution({
      ...owner,
      adapter,
      opensObjects: () => this.opensObjects,
      record: (capture, header) => {
        const { takesStops } = this.recorder;
        if (takesStops) void this.recorder.visit(capture, header);
        return takesStops;
      },
    });
    const fail = (text: string): void => owner.log({ category: 'error', text });
    this.recorder = new Recorder({
      adapter,
      execution: this.execution,
      recording: owner.recording,
      drainOutput: owner.drainOutput,
      syncBreakpoints: () => this.syncBreakpoints(),
      hasBreakpointAt: ({ source, line }) =>
        owner.breakpoints().breakpoints.some((one) => one.enabled && isAt(one, source?.path, line)),
      fail,
    });
    this.bindings = new Bindings(
      adapter.send,
      new SourceNames(adapter.send, adapter.entry),
      owner.bindingsChanged,
      fail,
    );
  }

  /** Whether listing an object is known to run none of its getters. */
  get opensObjects(): boolean {
    return this.#primed || !this.adapter.entry.capture?.prime;
  }

  /** Carries out a viewer's request. */
  async request(command: string, args: Arguments, onSent?: (seq: number) => void): Promise<Dap.Response> {
    const exchange = (): Promise<Dap.Response> => this.adapter.exchange(command, args, onSent);
    if (this.#owner.recording.active) {
      if (RESUMING.has(command) || WRITING.has(command) || (command === 'evaluate' && args?.context === 'repl'))
        throw new Failure('wrong-state', 'The program is being recorded. Stop the recording first.');
      if (command === 'pause') {
        this.#owner.recording.end('cancelled');
        this.recorder.halt();
        return { seq: 0, type: 'response', request_seq: 0, command, success: true };
      }
    }
    if (RESUMING.has(command) && supports(this.adapter.capabilities, command))
      return this.execution.resume(command, args ?? {}, exchange);
    const typed = command === 'evaluate' && args?.context === 'repl';
    if (typed) this.#owner.log({ category: 'input', text: String(args.expression) });
    const response = await exchange();
    if (typed) this.#owner.log(entryOfResult(response));
    if (typed || (WRITING.has(command) && response.success)) this.execution.stops.refresh();
    return response;
  }

  /** Continues as far as a line, or to any stop on the way. */
  async runTo({ threadId, ...place }: GatewayArguments<'stillpoint/runTo'>): Promise<Dap.Response> {
    if (!this.execution.stops.paused || !this.#configured)
      throw new Failure('wrong-state', 'The program is not paused.');
    this.#destination = [{ id: 'destination', kind: 'source', enabled: true, ...place }];
    await this.syncBreakpoints();
    return this.request('continue', { threadId });
  }

  setHex(hex: boolean): void {
    if (!this.adapter.capabilities.supportsValueFormattingOptions)
      throw new Failure('unsupported', 'This debugger has no hexadecimal display.');
    this.adapter.hex = hex;
    this.execution.stops.refresh({ comparable: false });
    this.#owner.changed();
  }

  /** Answers the adapter's `initialized` event. */
  async configure(): Promise<void> {
    this.#configured = true;
    this.bindings.forget();
    await Promise.all([this.syncBreakpoints(), within(PRIME_MS, this.#prime())]);
    await this.recorder.prepare();
    this.#owner.bindingsChanged();
    await this.adapter.send('configurationDone', {}).catch(() => {});
  }

  async #prime(): Promise<void> {
    try {
      await this.adapter.entry.capture?.prime?.(this.adapter.send);
      this.#primed = true;
    } catch {
      // Debugging works without it.
    }
  }

  async syncBreakpoints(): Promise<void> {
    if (!this.#configured) return;
    const { breakpoints, filters } = this.#owner.breakpoints();
    const placeOf = (one: Breakpoint): string => (one.kind === 'source' ? `${one.line} ${one.path}` : one.id);
    // A recording needs no breakpoint of its own where the user's always stops, and leaves logpoints their lines.
    const serving = breakpoints.filter(
      (one) => one.enabled && one.kind === 'source' && (one.logMessage || !(one.condition || one.hitCondition)),
    );
    const served = new Set(serving.map(placeOf));
    const own = [...this.#destination, ...this.recorder.traps.filter((one) => !served.has(placeOf(one)))];
    // An adapter keeps one breakpoint for a line, and a condition there must not hide one of ours.
    const covered = new Set(own.map(placeOf));
    await this.bindings.sync(
      [...breakpoints.filter((one) => !covered.has(placeOf(one))), ...own],
      filters,
      this.adapter.capabilities,
    );
  }

  receive({ event, body }: EventOf<DapEvents>): void {
    if (event === 'stopped') {
      if (this.#destination.splice(0).length > 0) void this.syncBreakpoints();
      void this.execution.stopped(body);
    } else if (event === 'continued') {
      this.execution.continued(body);
    } else if (event === 'thread') {
      this.execution.thread(body);
    } else if (event === 'breakpoint') {
      this.bindings.update(body);
    } else if (event === 'invalidated') {
      const onlyValues = body.areas?.length && body.areas.every((area) => area === 'variables');
      this.execution.stops.refresh({ stacks: !onlyValues });
    } else if (event === 'capabilities') {
      this.adapter.offer(body.capabilities);
      this.#owner.changed();
      void this.syncBreakpoints().then(this.#owner.bindingsChanged);
    }
  }
}
