import { isDeepStrictEqual } from 'node:util';
import type { Breakpoint } from '#shared/debug/breakpoints.ts';
import type { EventOf } from '#shared/debug/dap.ts';
import type { BreakpointState, GatewayEvents } from '#shared/debug/messages.ts';
import { Failure } from '#shared/errors.ts';
import type { Workspace } from '../files/workspace.ts';
import type { Catalog } from '../presets/catalog.ts';
import type { StateStore } from '../state/store.ts';
import { editBreakpoints, offerFilters } from './breakpoints.ts';
import { ConsoleLog } from './console-log.ts';
import { launchForFile, makePlan } from './plan.ts';
import { Session, type SessionHost } from './session.ts';
import type { Viewer } from './viewer.ts';

export interface DebuggerOptions {
  workspace: Workspace;
  store: StateStore;
  catalog: Catalog;
  stateDir: string;
  unwatchedMinutes: number;
}

/** A workspace's debugging: its sessions, breakpoints, watches and console, and the viewers who see them. */
export class Debugger {
  readonly console = new ConsoleLog();
  readonly #options: DebuggerOptions;
  readonly #sessions = new Map<number, { session: Session; file: string }>();
  readonly #viewers = new Set<Viewer>();
  #lastSessionId = 0;
  #unwatched: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(options: DebuggerOptions) {
    this.#options = options;
  }

  get state(): GatewayEvents['stillpoint/state'] {
    const { watches } = this.#options.store.state;
    return { ...this.#breakpointState(), watches, sessions: this.#all().map((session) => session.state) };
  }

  join(viewer: Viewer): void {
    this.#viewers.add(viewer);
    clearTimeout(this.#unwatched);
  }

  leave(viewer: Viewer): void {
    this.#viewers.delete(viewer);
    if (this.#viewers.size > 0 || this.#closed) return;
    const { unwatchedMinutes } = this.#options;
    clearTimeout(this.#unwatched);
    this.#unwatched = setTimeout(() => {
      for (const session of this.#all()) {
        const text = `Stopped after ${unwatchedMinutes} minutes with no page open.`;
        this.#host.log({ sessionId: session.id, category: 'notice', text });
        void session.stop();
      }
    }, unwatchedMinutes * 60_000);
  }

  /** The session with this id, or without one the newest. */
  session(id: number | undefined): Session {
    const found = id === undefined ? this.#all().at(-1) : this.#sessions.get(id)?.session;
    if (!found)
      throw new Failure('wrong-state', id === undefined ? 'Nothing is being debugged.' : 'That session has ended.');
    return found;
  }

  async start(path: string): Promise<Session> {
    return this.#start(await this.#options.workspace.resolveInside(path));
  }

  restart(old: Session): Session {
    const file = this.#sessions.get(old.id)?.file;
    if (!file || old.info.phase === 'stopping') throw new Failure('wrong-state', 'That session is already ending.');
    return this.#start(file, old);
  }

  editBreakpoints(put: Breakpoint[], remove: string[]): void {
    const { store } = this.#options;
    store.update({ breakpoints: editBreakpoints(store.state.breakpoints, put, remove) });
    this.#syncBreakpoints();
  }

  setExceptionFilter(type: string, filter: string, enabled: boolean): void {
    const { store } = this.#options;
    const exceptionFilters = store.state.exceptionFilters.map((one) =>
      one.type === type && one.filter === filter ? { ...one, enabled } : one,
    );
    store.update({ exceptionFilters });
    this.#syncBreakpoints();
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
    await Promise.all(this.#all().map((session) => session.stop()));
  }

  #all(): Session[] {
    return [...this.#sessions.values()].map(({ session }) => session);
  }

  #start(file: string, replaced?: Session): Session {
    const { catalog, workspace, stateDir } = this.#options;
    if (this.#closed) throw new Failure('wrong-state', 'The gateway is shutting down.');
    const launch = launchForFile(catalog, file);
    if (this.#all().every((other) => other === replaced || other.info.phase === 'stopping')) this.clearConsole();
    const session = new Session(++this.#lastSessionId, launch, this.#host);
    this.#sessions.set(session.id, { session, file });
    void session.start(async () => {
      // The old program may hold a port or a file that the new one needs.
      await replaced?.stop();
      return makePlan(catalog, launch, { root: workspace.root, file, stateDir });
    });
    return session;
  }

  #syncBreakpoints(): void {
    for (const session of this.#all()) void session.syncBreakpoints();
    this.#host.bindingsChanged();
  }

  #breakpointState(): BreakpointState {
    const { breakpoints, exceptionFilters } = this.#options.store.state;
    const sessions = this.#all();
    const bound = breakpoints.map((breakpoint) => {
      const bindings = sessions.flatMap((session) => session.binding(breakpoint.id) ?? []);
      return { ...breakpoint, binding: bindings.find(({ verified }) => verified) ?? bindings.at(-1) };
    });
    return { breakpoints: bound, exceptionFilters };
  }

  #publish(event: EventOf<GatewayEvents>): void {
    for (const viewer of this.#viewers) viewer.publish(event);
  }

  readonly #host: SessionHost = {
    publish: (event) => this.#publish(event),
    relay: (session, event) => {
      for (const viewer of this.#viewers) viewer.relay(session.id, event);
    },
    log: (entry) => {
      this.console.append(entry);
      for (const viewer of this.#viewers) viewer.outputArrived();
    },
    interest: () => ({
      watches: this.#options.store.state.watches,
      expansions: [...this.#viewers].map((viewer) => viewer.expansion),
    }),
    breakpoints: () => this.#options.store.state.breakpoints,
    exceptionFilters: (type, offered) => {
      const { store } = this.#options;
      const exceptionFilters = offerFilters(store.state.exceptionFilters, type, offered);
      if (!isDeepStrictEqual(exceptionFilters, store.state.exceptionFilters)) {
        store.update({ exceptionFilters });
        this.#host.bindingsChanged();
      }
      return exceptionFilters.filter((one) => one.type === type);
    },
    bindingsChanged: () => this.#publish({ event: 'stillpoint/breakpoints', body: this.#breakpointState() }),
    admit: (path) => this.#options.workspace.admit(path),
    ended: (session) => {
      this.#sessions.delete(session.id);
      this.#host.bindingsChanged();
    },
  };
}
