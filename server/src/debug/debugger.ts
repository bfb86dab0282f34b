import { isDeepStrictEqual } from 'node:util';
import type { EventOf } from '#shared/debug/dap.ts';
import type { BreakpointState, ConsoleEntry, GatewayEvents } from '#shared/debug/messages.ts';
import { Failure, type Problem } from '#shared/errors.ts';
import type { StartRequest } from '#shared/launch/start.ts';
import type { Launch } from '#shared/presets.ts';
import type { Watcher } from '../files/watcher.ts';
import type { Workspace } from '../files/workspace.ts';
import type { Events } from '../gateway/events.ts';
import { KeyFilter } from '../gateway/keys.ts';
import { History } from '../history/history.ts';
import { stopOf } from '../history/stop-of.ts';
import type { Traffic } from '../inspector/traffic.ts';
import type { Launcher } from '../launch/launcher.ts';
import type { StateStore } from '../state/store.ts';
import type { Terminals } from '../terminal/terminals.ts';
import { Breakpoints } from './breakpoints.ts';
import { ConsoleLog } from './console-log.ts';
import type { Driver, SessionHost } from './host.ts';
import type { Job } from './job.ts';
import { RunningCode } from './running-code.ts';
import { Session } from './session.ts';
import { isInFile, SourceTexts } from './source-texts.ts';
import type { Tracer } from './trace.ts';
import type { Viewer } from './viewer.ts';

/** An adapter binds a file's breakpoints with an event for each, and viewers are sent all of them at every telling. */
const BINDINGS_MS = 20;

/** A viewer's socket, or the `record` command. */
export type Audience = Pick<Viewer, 'expansion' | 'publish' | 'relay' | 'outputArrived'> & { screened?: boolean };

export interface DebuggerOptions {
  workspace: Workspace;
  events: Events;
  watcher: Pick<Watcher, 'track'>;
  store: StateStore;
  launcher: Launcher;
  terminals: Terminals;
  tracer: Tracer | undefined;
  traffic: Traffic;
  unwatchedMinutes: number;
}

/** A workspace's debugging: its sessions, breakpoints, watches and console, and the viewers who see them. */
export class Debugger {
  readonly console = new ConsoleLog();
  readonly history = new History();
  /** The configurations of the history's run, whose environments a recording keeps out. */
  launches: Launch[] = [];
  readonly launcher: Launcher;
  /** Called before anything is told of a start. A restart or a child session is none. */
  onRun = (): void => {};
  /** Whether the console takes an entry. */
  admits = (_entry: ConsoleEntry): boolean => true;
  /** What the user is told when an adapter has died. */
  explainCrash = (problem: Problem): Problem => problem;
  readonly #begun = new WeakSet<Job>();
  readonly #options: DebuggerOptions;
  readonly #breakpoints: Breakpoints;
  readonly #host: SessionHost;
  readonly #sessions = new Set<Session>();
  /** Sessions that a plain client drives, which end with its socket. */
  readonly #driven = new WeakSet<Session>();
  readonly #keys = new KeyFilter();
  readonly #viewers = new Set<Audience>();
  readonly #texts: SourceTexts;
  /** By session id. */
  readonly #running = new Map<number, RunningCode>();
  #toldEdited: GatewayEvents['stillpoint/edited']['edited'] = {};
  #lastSessionId = 0;
  /** Sessions before this one belong to an earlier run, though they may still be ending. */
  #firstOfRun = 0;
  #unwatched: NodeJS.Timeout | undefined;
  #untoldBindings: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(options: DebuggerOptions) {
    this.launcher = options.launcher;
    this.#options = options;
    this.#texts = new SourceTexts(options.workspace, options.watcher);
    this.#breakpoints = new Breakpoints(options.store, this.#texts);
    this.#host = this.#makeHost();
    this.#breakpoints.follow(() => true);
    options.events.on('moved', (move) => this.#breakpoints.followMove(move) && this.#breakpointsChanged());
    options.events.on('changed', ({ changes, incomplete = false }) => {
      const paths = new Set(changes.map(({ path }) => path));
      for (const code of this.#running.values()) for (const path of paths) code.noteChange(path);
      if (this.#breakpoints.follow((path) => incomplete || paths.has(path))) this.#breakpointsChanged();
      else this.#tellEdited();
    });
  }

  get state(): GatewayEvents['stillpoint/state'] {
    const { watches } = this.#options.store.state;
    const sessions = [...this.#sessions].map((session) => session.state);
    return { ...this.#breakpointState(), watches, sessions, edited: this.#toldEdited };
  }

  get sessions(): Session[] {
    return [...this.#sessions];
  }

  join(viewer: Audience): void {
    this.#viewers.add(viewer);
    clearTimeout(this.#unwatched);
  }

  leave(viewer: Audience): void {
    this.#viewers.delete(viewer);
    if (this.#viewers.size > 0 || this.#closed) return;
    const { unwatchedMinutes } = this.#options;
    clearTimeout(this.#unwatched);
    this.#unwatched = setTimeout(() => {
      for (const session of this.#sessions) {
        if (session.parent || this.#driven.has(session)) continue;
        this.#host.log({
          sessionId: session.id,
          category: 'notice',
          text: `Stopped after ${unwatchedMinutes} minutes with no page open.`,
        });
        void session.stop();
      }
    }, unwatchedMinutes * 60_000);
  }

  /** The session with this id, or without one the newest. */
  session(id: number | undefined): Session {
    const found = [...this.#sessions].findLast((session) => session.id === (id ?? session.id));
    if (!found)
      throw new Failure('wrong-state', id === undefined ? 'Nothing is being debugged.' : 'That session has ended.');
    return found;
  }

  /** Makes a session, which the caller starts. The console is cleared if no other is going on. */
  add(job: Job, relations: { parent?: Session; driver?: Driver } = {}, replaced?: Session): Session {
    if (this.#closed) throw new Failure('wrong-state', 'The gateway is shutting down.');
    if (!relations.parent) this.#begin([job]);
    const over = (other: Session): boolean =>
      other === replaced || other.info.phase === 'stopping' || (!!other.parent && over(other.parent));
    if ([...this.#sessions].every(over)) {
      this.clearConsole();
      this.history.reset();
      this.launches = [];
      this.#firstOfRun = this.#lastSessionId + 1;
    }
    const session = new Session(++this.#lastSessionId, job, this.#host, relations);
    this.#sessions.add(session);
    if (relations.driver) this.#driven.add(session);
    return session;
  }

  async start(request: StartRequest): Promise<Session[]> {
    if (request.record && request.noDebug)
      throw new Failure('bad-request', 'A run without debugging has no stops to record.');
    const jobs = await this.launcher.jobs(request);
    this.#begin(jobs);
    const sessions = jobs.map((job) => this.add(job));
    if (request.record) for (const session of sessions) session.recording.begin(request.record);
    for (const session of sessions) void session.start();
    return sessions;
  }

  /** Gives the session that goes on: the same one if its adapter can restart, else a new one. */
  async restart(session: Session): Promise<Session> {
    if (session.parent) return this.restart(session.parent);
    if (session.info.phase === 'stopping') throw new Failure('wrong-state', 'That session is already ending.');
    if (session.live && (await session.restartInPlace())) return session;
    return this.#relaunch(session);
  }

  changeBreakpoints(change: (breakpoints: Breakpoints) => void): void {
    change(this.#breakpoints);
    this.#breakpointsChanged();
  }

  /** Where a line of a file as it is now lies in a session's running code. */
  runningPlace<P extends { path: string; line: number }>({ id }: Session, place: P): P {
    const inFile = { ...place, path: this.#options.workspace.truePath(place.path) };
    return this.#running.get(id)?.toRunning(inFile) ?? inFile;
  }

  setWatches(watches: string[]): void {
    this.#options.store.update({ watches });
    this.#publish({ event: 'stillpoint/watches', body: { watches } });
  }

  clearConsole(): void {
    this.console.clear();
    for (const viewer of this.#viewers) viewer.outputArrived();
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#unwatched);
    await Promise.all([...this.#sessions].map((session) => session.stop()));
  }

  #begin(jobs: Job[]): void {
    if (jobs.some((job) => !this.#begun.has(job))) this.onRun();
    for (const job of jobs) this.#begun.add(job);
  }

  #relaunch(old: Session, more?: Record<string, unknown>): Session {
    // When the adapter asks for it, the console holds the reason, such as a crash, and so stays.
    const session = this.add(old.job, { parent: old.parent }, more ? undefined : old);
    // The old program may hold a port or a file that the new one needs.
    void session.start(old.stop({ restarting: true, finished: more !== undefined }), more);
    return session;
  }

  #breakpointsChanged(): void {
    for (const session of this.#sessions) void session.live?.syncBreakpoints();
    this.#tellBreakpoints();
    this.#tellEdited();
  }

  #tellBreakpoints(): void {
    clearTimeout(this.#untoldBindings);
    this.#untoldBindings = undefined;
    this.#publish({ event: 'stillpoint/breakpoints', body: this.#breakpointState() });
  }

  #tellEdited(): void {
    const all = [...this.#running].map(([id, code]) => [id, code.edited] as const);
    const edited = Object.fromEntries(all.filter(([, sources]) => sources.length > 0));
    if (isDeepStrictEqual(edited, this.#toldEdited)) return;
    this.#toldEdited = edited;
    this.#publish({ event: 'stillpoint/edited', body: { edited } });
  }

  #runningCode(sessionId: number): RunningCode {
    let code = this.#running.get(sessionId);
    if (!code) {
      // The program is starting with the files as they are now, of which the watcher may not have told yet.
      this.#breakpoints.follow(() => true);
      code = new RunningCode(this.#texts);
      this.#running.set(sessionId, code);
    }
    return code;
  }

  #breakpointState(): BreakpointState {
    const breakpoints = this.#breakpoints.all.map((breakpoint) => {
      const bindings = [...this.#sessions].flatMap(({ id, live }) => {
        const binding = live?.bindings.get(breakpoint.id);
        return binding ? (this.#running.get(id)?.fromRunning(breakpoint, binding) ?? binding) : [];
      });
      return { ...breakpoint, binding: bindings.find(({ verified }) => verified) ?? bindings.at(-1) };
    });
    return { breakpoints, exceptionFilters: this.#breakpoints.filters };
  }

  #publish(event: EventOf<GatewayEvents>): void {
    // A stop never comes ahead of the binding of its breakpoint.
    if (this.#untoldBindings) this.#tellBreakpoints();
    for (const viewer of this.#viewers) viewer.publish(event);
  }

  #makeHost(): SessionHost {
    const { store, workspace, terminals, tracer, traffic } = this.#options;
    return {
      terminals,
      tracer,
      traffic,
      publish: (event) => this.#publish(event),
      relay: (sessionId, event) => {
        for (const viewer of this.#viewers) viewer.relay(sessionId, event);
      },
      log: (entry) => {
        if (!this.admits(entry)) return;
        const shown = { ...entry, text: this.#keys.pass(entry.category, entry.text) };
        this.console.append(this.history.clock ? { ...shown, after: this.history.clock } : shown);
        for (const viewer of this.#viewers) viewer.outputArrived();
      },
      keep: (session, snapshot, left) => {
        const ran = (path: string): string | undefined => this.#running.get(session.id)?.textOf(path);
        if (session.id >= this.#firstOfRun)
          this.history.note(stopOf(session, snapshot, store.state.watches, ran), left);
      },
      planned: (launch) => void this.launches.push(launch),
      interest: () => ({
        watches: store.state.watches,
        expansions: [...this.#viewers].filter(({ screened }) => !screened).map((viewer) => viewer.expansion),
      }),
      breakpointsFor: ({ id, type, capabilities }) => {
        const code = this.#runningCode(id);
        return {
          breakpoints: this.#breakpoints.forSession(id, type).map((one) => (isInFile(one) ? code.toRunning(one) : one)),
          filters: this.#breakpoints.offerFilters(type, capabilities.exceptionBreakpointFilters ?? []),
        };
      },
      bindingsChanged: () => {
        this.#untoldBindings ??= setTimeout(() => this.#tellBreakpoints(), BINDINGS_MS).unref();
      },
      explainCrash: (problem) => this.explainCrash(problem),
      admit: (path) => workspace.admit(path),
      forgetProcess: ({ id }) => {
        this.#running.delete(id);
        this.history.forgetSources(id);
        this.changeBreakpoints((all) => all.forgetSession(id));
      },
      startChild: (parent, job) => void this.add(job, { parent }).start(),
      relaunch: (session, more) => void this.#relaunch(session, more),
      ending: (session, { restarting, finished, terminate, after }) => {
        const others = [...this.#sessions].filter((other) => other !== session);
        const { stopsWith } = session.job;
        if (stopsWith && !restarting && !finished)
          for (const other of others) if (other.job.stopsWith === stopsWith) void other.stop();
        return Promise.all(
          others.filter(({ parent }) => parent === session).map((child) => child.stop({ terminate, finished, after })),
        );
      },
      ended: (session) => {
        this.#sessions.delete(session);
        this.#host.forgetProcess(session);
      },
    };
  }
}
