import type { Breakpoint, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import { supports } from '#shared/debug/capabilities.ts';
import type { Dap, DapEvents, EventOf } from '#shared/debug/dap.ts';
import type { GatewayArguments } from '#shared/debug/messages.ts';
import { Failure } from '#shared/errors.ts';
import type { AdapterClient, Arguments } from './adapter.ts';
import { Bindings } from './bindings.ts';
import { Execution, type ExecutionOwner } from './execution.ts';
import { entryOfResult, type Output } from './output.ts';
import { SourceNames } from './source-names.ts';

export interface DebuggeeOwner extends Omit<ExecutionOwner, 'send'> {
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
const WRITING = new Set(['setVariable', 'setExpression', 'writeMemory']);

/** The program as one adapter shows it: its threads, stops and breakpoints, kept in step with requests and events. */
export class Debuggee {
  readonly adapter: AdapterClient;
  readonly execution: Execution;
  readonly bindings: Bindings;
  readonly #owner: DebuggeeOwner;
  #configured = false;
  /** Where "run to cursor" is heading. */
  #destination: Breakpoint[] = [];

  constructor(adapter: AdapterClient, owner: DebuggeeOwner) {
    this.adapter = adapter;
    this.#owner = owner;
    this.execution = new Execution({ ...owner, send: adapter.send });
    this.bindings = new Bindings(adapter.send, new SourceNames(adapter.send, adapter.entry), owner.bindingsChanged);
  }

  /** Carries out a viewer's request. */
  async request(command: string, args: Arguments, onSent?: (seq: number) => void): Promise<Dap.Response> {
    const exchange = (): Promise<Dap.Response> => this.adapter.exchange(command, args, onSent);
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
    await this.syncBreakpoints();
    this.#owner.bindingsChanged();
    await this.adapter.send('configurationDone', {}).catch(() => {});
  }

  async syncBreakpoints(): Promise<void> {
    if (!this.#configured) return;
    const { breakpoints, filters } = this.#owner.breakpoints();
    // An adapter keeps one breakpoint for a line, and a condition there must not hide the destination.
    const covered = (one: Breakpoint): boolean =>
      this.#destination.some(
        (end) => end.kind === 'source' && one.kind === 'source' && one.path === end.path && one.line === end.line,
      );
    await this.bindings.sync(
      [...breakpoints.filter((one) => !covered(one)), ...this.#destination],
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
    } else if (event === 'breakpoint' && body.breakpoint) {
      this.bindings.update(body);
    } else if (event === 'invalidated') {
      const onlyValues =
        Array.isArray(body.areas) && body.areas.length > 0 && body.areas.every((area) => area === 'variables');
      this.execution.stops.refresh({ stacks: !onlyValues });
    } else if (event === 'capabilities') {
      this.adapter.offer(body.capabilities);
      this.#owner.changed();
      void this.syncBreakpoints().then(this.#owner.bindingsChanged);
    }
  }
}
