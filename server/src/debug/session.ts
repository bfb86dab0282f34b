import type { Binding, Breakpoint, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import { supports } from '#shared/debug/capabilities.ts';
import { type Dap, type DapEvents, type EventOf, errorText, type Send } from '#shared/debug/dap.ts';
import type { ConsoleEntry, GatewayEvents, SessionInfo, SessionState } from '#shared/debug/messages.ts';
import { resultVariable } from '#shared/debug/value-tree.ts';
import { describeProblem, Failure, type Problem, problemOf } from '#shared/errors.ts';
import type { Launch } from '#shared/presets.ts';
import { AdapterProcess } from './adapter.ts';
import { Bindings } from './bindings.ts';
import type { Interest } from './capture.ts';
import { Execution } from './execution.ts';
import type { Plan } from './plan.ts';

/** What a session needs from the workspace around it. */
export interface SessionHost {
  publish(event: EventOf<GatewayEvents>): void;
  /** Hands on an adapter's event as it came. */
  relay(session: Session, event: Dap.Event): void;
  log(entry: ConsoleEntry): void;
  interest(): Interest;
  breakpoints(): Breakpoint[];
  /** Gives the user's choice for each filter that an adapter offers. */
  exceptionFilters(type: string, offered: Dap.ExceptionBreakpointsFilter[]): ExceptionFilter[];
  bindingsChanged(): void;
  /** Lets a source be read, and gives its true path. */
  admit(path: string): string;
  ended(session: Session): void;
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

/** One run of one program on one adapter, from its start to the end of its last process. */
export class Session {
  readonly id: number;
  readonly execution: Execution;
  readonly #host: SessionHost;
  readonly #bindings: Bindings;
  #launch: Launch;
  #adapter: AdapterProcess | undefined;
  #stage: 'starting' | 'running' | 'stopping' | 'ended' = 'starting';
  #configured = false;
  #pid: number | undefined;
  #problem: Problem | undefined;
  #opening: Promise<unknown> = Promise.resolve();
  #initializing: Promise<unknown> = Promise.resolve();
  #ending: Promise<void> | undefined;
  #stoppedByUser = false;

  constructor(id: number, launch: Launch, host: SessionHost) {
    this.id = id;
    this.#launch = launch;
    this.#host = host;
    this.#bindings = new Bindings(this.#send, () => host.bindingsChanged());
    this.execution = new Execution({
      send: this.#send,
      interest: () => host.interest(),
      changed: () => this.#announce(),
      snapshotReady: (snapshot) =>
        host.publish({ event: 'stillpoint/snapshot', body: { session: this.info, snapshot } }),
      answersReady: (snapshotId, answers) =>
        host.publish({ event: 'stillpoint/answers', body: { snapshotId, answers } }),
    });
  }

  get info(): SessionInfo {
    const { name, type } = this.#launch;
    const phase = !this.#ending && this.execution.stops.paused ? 'paused' : this.#stage;
    const capabilities = this.#adapter?.capabilities ?? {};
    return {
      id: this.id,
      name,
      type,
      phase,
      capabilities,
      threads: this.execution.threads,
      pid: this.#pid,
      problem: this.#problem,
    };
  }

  get state(): SessionState {
    return { session: this.info, ...this.execution.stops.state };
  }

  binding(breakpointId: string): Binding | undefined {
    return this.#bindings.get(breakpointId);
  }

  /** Never rejects: a failure ends the session, with its problem. */
  async start(makePlan: () => Promise<Plan>): Promise<void> {
    this.#announce();
    try {
      const plan = await makePlan();
      if (this.#ending) return;
      this.#launch = plan.launch;
      const opening = this.#open(plan);
      this.#opening = opening.catch(() => {});
      const adapter = await opening;
      const initializing = adapter.initialize(plan.launch.type);
      this.#initializing = initializing.catch(() => {});
      await initializing;
      if (this.#ending) return;
      // Some adapters answer only after `configurationDone`, which follows their `initialized` event.
      await this.#send(plan.launch.request, { ...plan.launch } as Dap.LaunchRequestArguments);
      if (this.#ending) return;
      this.#stage = 'running';
      this.#announce();
    } catch (error) {
      // A lost connection is explained by the adapter's exit.
      if (problemOf(error).code !== 'disconnected') await this.#end(problemOf(error));
    }
  }

  /** Ends the program, the adapter and all that they started. */
  stop(): Promise<void> {
    return this.#end();
  }

  /** Carries out a viewer's request, and keeps the session's state in step with what it does. */
  async request(command: string, args: Record<string, unknown> | undefined): Promise<Dap.Response> {
    const adapter = this.#running();
    if (RESUMING.has(command) && supports(adapter.capabilities, command)) {
      return this.execution.resume(command, args ?? {}, () => this.#exchange(command, args));
    }
    if (command === 'evaluate' && args?.context === 'repl') return this.#evaluateInConsole(args);
    const response = await this.#exchange(command, args);
    if (WRITING.has(command) && response.success) this.execution.stops.refresh();
    return response;
  }

  async syncBreakpoints(): Promise<void> {
    if (!this.#configured || !this.#adapter || this.#ending) return;
    const { capabilities } = this.#adapter;
    const filters = this.#host.exceptionFilters(this.#launch.type, capabilities.exceptionBreakpointFilters ?? []);
    await this.#bindings.sync(this.#host.breakpoints(), filters, capabilities);
  }

  async #open(plan: Plan): Promise<AdapterProcess> {
    this.#adapter = await AdapterProcess.start(plan, {
      event: (event) => this.#onEvent(event),
      request: async ({ command }) => {
        throw new Failure('unsupported', `Stillpoint does not answer ${command}.`);
      },
      stray: (text) => this.#log('stdout', text),
      closed: (failure) => void this.#onClosed(failure),
    });
    return this.#adapter;
  }

  #running(): AdapterProcess {
    if (!this.#adapter) throw new Failure('wrong-state', 'The session is still starting.');
    return this.#adapter;
  }

  async #exchange(command: string, args: unknown): Promise<Dap.Response> {
    const response = await this.#running().exchange(command, args);
    const frames: unknown = command === 'stackTrace' && response.body?.stackFrames;
    for (const frame of Array.isArray(frames) ? (frames as Dap.StackFrame[]) : []) {
      const source = frame?.source;
      if (typeof source?.path === 'string' && !source.sourceReference) source.path = this.#host.admit(source.path);
    }
    return response;
  }

  readonly #send: Send = async (command, args) => {
    const response = await this.#exchange(command, args);
    if (!response.success) throw new Failure('request-failed', errorText(response));
    return response.body;
  };

  async #evaluateInConsole(args: Record<string, unknown>): Promise<Dap.Response> {
    this.#log('input', String(args.expression));
    const response = await this.#exchange('evaluate', args);
    if (response.success) {
      const variable = resultVariable('', { ...response.body, result: `${response.body?.result ?? ''}` });
      this.#log('result', variable.value, variable.variablesReference ? variable : undefined);
    } else {
      this.#log('error', errorText(response));
    }
    this.execution.stops.refresh();
    return response;
  }

  #onEvent(raw: Dap.Event): void {
    const { event, body } = { ...raw, body: raw.body ?? {} } as EventOf<DapEvents>;
    if (event === 'output') {
      if (body.category !== 'telemetry') this.#log(body.category ?? 'console', `${body.output ?? ''}`);
      return;
    }
    if (event === 'exited' && !this.#stoppedByUser)
      this.#log('notice', `${this.#launch.name} exited with code ${body.exitCode}.`);
    this.#host.relay(this, raw);
    if (this.#ending) return;
    if (event === 'initialized') void this.#configure();
    else if (event === 'stopped') void this.execution.stopped(body);
    else if (event === 'continued') this.execution.continued(body);
    else if (event === 'thread') this.execution.thread(body);
    else if (event === 'breakpoint' && body.breakpoint) this.#bindings.update(body);
    else if (event === 'process') this.#pid = body.systemProcessId;
    else if (event === 'terminated') void this.#end(undefined, 'finished');
  }

  async #configure(): Promise<void> {
    // The event may come before the capabilities do.
    await this.#initializing;
    this.#configured = true;
    this.#bindings.forget();
    await this.syncBreakpoints();
    await this.#send('configurationDone', {}).catch(() => {});
  }

  async #onClosed(failure: Failure | undefined): Promise<void> {
    if (this.#ending) return;
    await this.#end((failure ?? (await this.#running().crash())).problem);
  }

  #end(problem?: Problem, how?: 'finished'): Promise<void> {
    this.#ending ??= (async () => {
      this.#stage = 'stopping';
      this.#problem = problem;
      this.#stoppedByUser = !how;
      this.execution.reset();
      if (problem) this.#log('error', describeProblem(problem));
      this.#announce();
      await this.#opening;
      const terminateDebuggee = this.#launch.request === 'launch';
      await this.#adapter?.stop(() => this.#send('disconnect', { terminateDebuggee }));
      this.#stage = 'ended';
      this.#announce();
      this.#host.ended(this);
    })();
    return this.#ending;
  }

  #log(category: string, text: string, variable?: Dap.Variable): void {
    this.#host.log({ sessionId: this.id, category, text, variable });
  }

  #announce(): void {
    this.#host.publish({ event: 'stillpoint/session', body: { session: this.info } });
  }
}
