import { supports } from '#shared/debug/capabilities.ts';
import type { Dap, DapEvents, EventOf } from '#shared/debug/dap.ts';
import type { SessionInfo, SessionState } from '#shared/debug/messages.ts';
import { describeProblem, Failure, messageOf, type Problem, problemOf } from '#shared/errors.ts';
import type { RecordRequest } from '#shared/history/record.ts';
import type { Launch } from '#shared/presets.ts';
import { Recording } from '../history/recording.ts';
import type { SessionHandle } from '../presets/handler.ts';
import { within } from '../process/deadline.ts';
import { AdapterClient, type Arguments } from './adapter.ts';
import { tapAdapter } from './adapter-tap.ts';
import { Debuggee } from './debuggee.ts';
import type { Driver, SessionHost } from './host.ts';
import type { Job, Plan } from './job.ts';
import { entryOfOutput, type Output } from './output.ts';
import { childLaunch, runInTerminal } from './reverse-requests.ts';
import { SessionRun } from './session-run.ts';
import { openTransport } from './transport.ts';

/** How long a program gets to end by itself after `terminate`, before `disconnect` insists. */
const TERMINATE_MS = 700;
/** Viewers hear of a recording's progress this often, and not at each of its stops. */
const PROGRESS_MS = 100;

export interface Ending {
  problem?: Problem | undefined;
  /** The adapter said that it is over, so there is nothing to ask it to end. */
  finished?: boolean;
  /** Whether the program ends too. If unsaid, one that was launched does and one that was attached to doesn't. */
  terminate?: boolean | undefined;
  restarting?: boolean;
  /** A program that is left stays paused. */
  suspend?: boolean;
  /** A child waits for its parent's program to end first, or that one would react to its death, as `a; b` does. */
  after?: Promise<void> | undefined;
}

/** One run of one job on one adapter, from its start to the end of its last process. */
export class Session {
  readonly id: number;
  readonly parent: Session | undefined;
  readonly recording: Recording;
  job: Job;
  readonly #host: SessionHost;
  readonly #driver: Driver | undefined;
  readonly #run: SessionRun;
  #plan: Plan | undefined;
  #debuggee: Debuggee | undefined;
  #stage: 'starting' | 'running' | 'stopping' | 'ended' = 'starting';
  #pid: number | undefined;
  #exitCode: number | undefined;
  /** Each settles when that part of the start is over, however it went. */
  #opened: Promise<unknown> = Promise.resolve();
  #initialized: Promise<unknown> = Promise.resolve();
  #ending: (Ending & { done?: Promise<void> }) | undefined;
  /** What an adapter prints after this is about its own exit, such as lldb-dap's abort. */
  #disconnected = false;
  #onTerminated: (() => void) | undefined;
  #progress: NodeJS.Timeout | undefined;
  readonly #unfollow: () => void;

  constructor(id: number, job: Job, host: SessionHost, { parent, driver }: { parent?: Session; driver?: Driver } = {}) {
    this.id = id;
    this.job = job;
    this.parent = parent;
    this.#host = host;
    this.#driver = driver;
    this.#run = new SessionRun(host.terminals, this.#log, this.#announce);
    this.recording = parent?.recording ?? new Recording();
    this.#unfollow = this.recording.follow(this.#announce);
  }

  get info(): SessionInfo {
    const { name, type, request } = this.job;
    const { adapter, execution } = this.#debuggee ?? {};
    return {
      id: this.id,
      parentId: this.parent?.id,
      name,
      type,
      request,
      phase: !this.#ending && execution?.stops.paused ? 'paused' : this.#stage,
      capabilities: adapter?.capabilities ?? {},
      threads: execution?.threads ?? [],
      progress: this.#run.progress,
      noDebug: this.#plan?.launch.noDebug === true,
      hex: adapter?.hex ?? false,
      pid: this.#pid,
      terminalId: this.#run.terminalId,
      recording: this.recording.info,
      problem: this.#ending?.problem,
    };
  }

  get state(): SessionState {
    return { session: this.#told, ...this.#debuggee?.execution.stops.state };
  }

  /** To viewers, a program that is being recorded runs. */
  get #told(): SessionInfo {
    const { info } = this;
    if (!this.recording.active) return info;
    return { ...info, phase: this.#stage, threads: info.threads.map(({ id, name }) => ({ id, name })) };
  }

  /** Absent until the adapter has started, and once the session is ending. */
  get live(): Debuggee | undefined {
    return this.#ending ? undefined : this.#debuggee;
  }

  get debuggee(): Debuggee {
    if (!this.live)
      throw new Failure('wrong-state', this.#ending ? 'That session has ended.' : 'The session is still starting.');
    return this.live;
  }

  /** Runs the job, after `before`, with `more` in its configuration. It never rejects: a failure ends the session, with its problem. */
  async start(before?: Promise<unknown>, more?: Arguments): Promise<void> {
    try {
      const { launch } = await this.open(before);
      const { adapter } = this.debuggee;
      const stepping = this.recording.active && this.recording.info?.mode === 'steps';
      const entry = stepping && !adapter.entry.record && launch.request === 'launch' && { stopOnEntry: true };
      // Some adapters answer only after `configurationDone`, which follows their `initialized` event.
      await adapter.send(launch.request, { ...launch, ...entry, ...more } as Dap.LaunchRequestArguments);
      this.#nowRunning();
    } catch (error) {
      await this.fail(error);
    }
  }

  /** Starts the adapter and initializes it. */
  async open(before?: Promise<unknown>, client?: Arguments): Promise<Plan> {
    this.#announce();
    const opening = this.#connect(before);
    this.#opened = opening.catch(() => {});
    const plan = await opening;
    const initializing = this.debuggee.adapter.initialize(plan.launch.type, client);
    this.#initialized = initializing.catch(() => {});
    await initializing;
    this.#announce();
    return plan;
  }

  /** Launches what a driver asked for on the adapter that is open, and gives the response. */
  async launch(job: Job): Promise<Dap.Response> {
    this.job = job;
    const { launch } = await this.#makePlan();
    const response = await this.debuggee.adapter.exchange(launch.request, launch);
    if (response.success) this.#nowRunning();
    return response;
  }

  /** Records on from the present stop. */
  record(request: RecordRequest): void {
    const { recorder, execution } = this.debuggee;
    if (this.recording.active) throw new Failure('wrong-state', 'The program is being recorded already.');
    if (!execution.stops.paused) throw new Failure('wrong-state', 'The program is not paused.');
    this.recording.begin(request);
    void recorder.begin();
  }

  /** Leaves the program paused. */
  stopRecording(): void {
    if (!this.recording.active) throw new Failure('wrong-state', 'Nothing is being recorded.');
    this.recording.cancel(this.live?.recorder);
  }

  /** Has the adapter itself start the program over. Tells whether it can. */
  async restartInPlace(): Promise<boolean> {
    if (this.live?.recorder.takesStops) return false;
    if (this.#stage !== 'running' || !supports(this.debuggee.adapter.capabilities, 'restart')) return false;
    const { adapter, execution } = this.debuggee;
    this.#stage = 'starting';
    execution.reset();
    this.#host.forgetProcess(this);
    this.#announce();
    try {
      const { launch } = await this.#makePlan();
      await adapter.send('restart', { arguments: { ...launch } as Dap.LaunchRequestArguments });
      this.#nowRunning();
    } catch (error) {
      await this.fail(error);
    }
    return true;
  }

  async fail(error: unknown): Promise<void> {
    // A lost connection is explained by the adapter's exit.
    if (problemOf(error).code !== 'disconnected') await this.stop({ problem: problemOf(error) });
  }

  /** Ends the program, the adapter and all that they started. Only the first call says how. */
  async stop(how: Ending = {}): Promise<void> {
    if (!this.#ending) {
      this.#ending = { ...how };
      this.#ending.done = this.#end(how);
    }
    await this.#ending.done;
  }

  async #makePlan(): Promise<Plan> {
    const plan = await this.job.plan(this.#run);
    this.#run.signal.throwIfAborted();
    this.#plan = plan;
    this.#host.planned(plan.launch);
    this.#run.quietTerminal = plan.quietTerminal ?? false;
    return plan;
  }

  async #connect(before: Promise<unknown> | undefined): Promise<Plan> {
    await before;
    this.#run.signal.throwIfAborted();
    const plan = await this.#makePlan();
    const host = this.#host;
    const tap = tapAdapter(host.traffic, this, plan.adapter.name);
    const trace = host.tracer?.(this.job.type, this.id);
    const parent = this.parent?.live?.adapter.transport;
    const transport = await openTransport(plan, this.#run, (text) => tap.note('stderr', text), parent).catch(
      (error: unknown) => {
        tap.end();
        throw error;
      },
    );
    transport.input.once('close', tap.end);
    const listener = {
      event: (event: Dap.Event) => this.#onEvent(event, plan),
      request: (request: Dap.Request) => this.#onRequest(request, plan),
      trace: (direction: 'to' | 'from', text: string) => {
        tap.note(direction, text);
        trace?.(direction, text);
      },
      stray: (text: string) => this.#disconnected || this.#run.log('stdout', text),
      misbehaved: (what: string) => this.#ending ?? this.#run.log('notice', `${plan.adapter.name} ${what}`),
      closed: async (failure?: Failure) =>
        this.#ending ??
        this.stop({ problem: failure?.problem ?? host.explainCrash((await transport.crash()).problem) }),
    };
    this.#debuggee = new Debuggee(new AdapterClient(plan.adapter, transport, listener, host.admit), {
      log: this.#log,
      recording: this.recording,
      changed: this.#changed,
      drainOutput: () => this.#drainOutput(),
      interest: host.interest,
      keep: (snapshot, left) => host.keep(this, snapshot, left),
      bindingsChanged: host.bindingsChanged,
      breakpoints: () => (this.info.noDebug ? { breakpoints: [], filters: [] } : host.breakpointsFor(this.info)),
      snapshotReady: (snapshot) =>
        host.publish({ event: 'stillpoint/snapshot', body: { session: this.info, snapshot } }),
      answersReady: (snapshotId, answers) =>
        host.publish({ event: 'stillpoint/answers', body: { snapshotId, answers } }),
    });
    return plan;
  }

  /** A child prints to its parent's terminal. */
  #drainOutput(): void {
    this.#run.drainTerminal();
    if (this.parent) this.parent.#drainOutput();
  }

  #nowRunning(): void {
    if (this.#ending) return;
    this.#stage = 'running';
    this.#announce();
  }

  #handle(plan: Plan): SessionHandle {
    const startChild = (launch: Launch): void => {
      const job = { name: launch.name, type: this.job.type, request: launch.request };
      if (!this.#ending) this.#host.startChild(this, { ...job, plan: async () => ({ ...plan, launch }) });
    };
    const finish = (): void => void this.stop({ finished: true });
    return { send: this.debuggee.adapter.send, log: this.#run.log, startChild, finish };
  }

  async #onRequest(request: Dap.Request, plan: Plan): Promise<unknown> {
    const { command, arguments: args } = request;
    const { requests = {} } = plan.adapter;
    if (command === 'runInTerminal') return runInTerminal(args, this.job.name, this.#run);
    if (command === 'startDebugging') return this.#handle(plan).startChild(childLaunch(args, plan.launch));
    if (Object.hasOwn(requests, command)) return requests[command]?.(args, this.#handle(plan));
    if (this.#driver) return this.#driver.request(command, args);
    throw new Failure('unsupported', `Stillpoint does not answer ${command}.`);
  }

  #onEvent(raw: Dap.Event, plan: Plan): void {
    const known = { ...raw, body: raw.body ?? {} } as EventOf<DapEvents>;
    const { event, body } = known;
    this.#driver?.event(raw);
    if (event === 'output') {
      this.#debuggee?.adapter.admit(body.source);
      const entry = entryOfOutput(body);
      const chatter = this.recording.active && plan.adapter.record?.chatter?.test(entry?.text ?? '');
      if (entry && !this.#disconnected && !chatter) this.#log(entry);
      return;
    }
    if (!this.recording.active || (event !== 'stopped' && event !== 'continued')) this.#host.relay(this.id, raw);
    if (event === 'exited') this.#exitCode ??= body.exitCode;
    if (event === 'terminated') this.#onTerminated?.();
    if (this.#ending) return;
    this.#debuggee?.receive(known);
    if (event === 'initialized' && !this.#driver) {
      // The event may come before the capabilities do.
      void this.#initialized.then(() => this.live?.configure());
    } else if (event === 'process') {
      this.#pid = body.systemProcessId;
      this.#announce();
    } else if (event === 'progressStart' || event === 'progressUpdate' || event === 'progressEnd') {
      this.#run.report(known);
    } else if (event === 'terminated' && !this.#driver) {
      if (body?.restart) this.#host.relaunch(this, { __restart: body.restart });
      else void this.stop({ finished: true });
    } else if (plan.adapter.events && Object.hasOwn(plan.adapter.events, event)) {
      const handle = async (): Promise<unknown> => plan.adapter.events?.[event]?.(raw.body, this.#handle(plan));
      handle().catch((error: unknown) => this.#log({ category: 'error', text: `${event}: ${messageOf(error)}` }));
    }
  }

  /** Asks the program to end, and gives it a moment to. */
  async #terminate({ send, capabilities }: AdapterClient, { finished, problem, restarting }: Ending): Promise<void> {
    if (this.job.request !== 'launch' || finished || problem || !supports(capabilities, 'terminate')) return;
    const terminated = new Promise<void>((resolve) => {
      this.#onTerminated = resolve;
    });
    const asked = send('terminate', { restart: restarting }).then(() => terminated);
    await within(
      TERMINATE_MS,
      asked.catch(() => {}),
    );
  }

  async #end(how: Ending): Promise<void> {
    this.#stage = 'stopping';
    this.#run.abort();
    this.#debuggee?.execution.reset();
    if (!this.parent) this.recording.end(how.problem ? 'failed' : how.finished ? 'finished' : 'cancelled');
    if (how.problem) this.#log({ category: 'error', text: describeProblem(how.problem) });
    this.#announce();
    let releaseChildren = (): void => {};
    const after = new Promise<void>((resolve) => {
      releaseChildren = resolve;
    });
    const children = this.#host.ending(this, { ...how, after });
    await Promise.all([this.#opened, how.after]);
    const adapter = this.#debuggee?.adapter;
    await adapter?.transport.stop(async () => {
      const terminateDebuggee = how.terminate ?? this.job.request === 'launch';
      if (terminateDebuggee) await this.#terminate(adapter, how);
      releaseChildren();
      await children;
      await adapter.send('disconnect', { terminateDebuggee, restart: how.restarting, suspendDebuggee: how.suspend });
      this.#disconnected = true;
    });
    releaseChildren();
    await children;
    await this.#run.closeTerminals();
    // Only now, so that it follows the program's last output, which may come another way.
    if (how.finished && this.#exitCode !== undefined)
      this.#run.log('notice', `${this.job.name} exited with code ${this.#exitCode}.`);
    if (adapter)
      await this.job
        .finish?.(this.#run)
        .catch((error: unknown) => this.#log({ category: 'error', text: messageOf(error) }));
    this.#stage = 'ended';
    this.#unfollow();
    this.#announce();
    this.#host.ended(this);
    this.#driver?.ended(how.problem);
  }

  readonly #log = (output: Output): void => this.#host.log({ ...output, sessionId: this.id });

  readonly #announce = (): void => {
    clearTimeout(this.#progress);
    this.#progress = undefined;
    this.#host.publish({ event: 'stillpoint/session', body: { session: this.#told } });
  };

  readonly #changed = (): void => {
    if (this.recording.active) this.#progress ??= setTimeout(this.#announce, PROGRESS_MS);
    else this.#announce();
  };
}
