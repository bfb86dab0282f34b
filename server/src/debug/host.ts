// What a session needs from around it.

import type { Breakpoint, ExceptionFilter } from '#shared/debug/breakpoints.ts';
import type { Dap, EventOf } from '#shared/debug/dap.ts';
import type { ConsoleEntry, GatewayEvents, SessionInfo } from '#shared/debug/messages.ts';
import type { Snapshot } from '#shared/debug/snapshot.ts';
import type { Problem } from '#shared/errors.ts';
import type { Launch } from '#shared/presets.ts';
import type { Traffic } from '../inspector/traffic.ts';
import type { Terminals } from '../terminal/terminals.ts';
import type { Interest } from './capture.ts';
import type { Job } from './job.ts';
import type { Ending, Session } from './session.ts';
import type { Tracer } from './trace.ts';

/** The workspace. */
export interface SessionHost {
  terminals: Terminals;
  tracer: Tracer | undefined;
  traffic: Traffic;
  publish(event: EventOf<GatewayEvents>): void;
  /** Hands on an adapter's event as it came. */
  relay(sessionId: number, event: Dap.Event): void;
  log(entry: ConsoleEntry): void;
  /** Told of each configuration as it goes to an adapter. */
  planned(launch: Launch): void;
  interest(): Interest;
  /** Puts a stop into the history, or brings it up to date there. */
  keep(session: Session, snapshot: Snapshot, left?: boolean): void;
  breakpointsFor(session: SessionInfo): { breakpoints: Breakpoint[]; filters: ExceptionFilter[] };
  bindingsChanged(): void;
  explainCrash(problem: Problem): Problem;
  /** Lets a source be read, and gives its true path. */
  admit(path: string): string;
  /** Drops the breakpoints that had meaning only in the process that a session was debugging. */
  forgetProcess(session: Session): void;
  startChild(parent: Session, job: Job): void;
  /** Replaces a session with a new run of its job. `more` is added to its launch configuration. */
  relaunch(session: Session, more: Record<string, unknown>): void;
  /** Ends the sessions that go with this one, and resolves when its children have ended. */
  ending(session: Session, how: Ending): Promise<unknown>;
  ended(session: Session): void;
}

/** A plain DAP client that launches and configures a session itself, in place of the gateway. */
export interface Driver {
  event(event: Dap.Event): void;
  /** A reverse request that the gateway doesn't know. */
  request(command: string, args: unknown): Promise<unknown>;
  ended(problem: Problem | undefined): void;
}
