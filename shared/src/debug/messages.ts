// Stillpoint's additions to DAP: custom requests and events named `stillpoint/…`. See `docs/protocol.md`.
import { z } from 'zod';
import type { Problem } from '../errors.ts';
import { type RecordingInfo, recordSchema } from '../history/record.ts';
import { startSchema } from '../launch/start.ts';
import { presenceRequest, type SharingEvents } from '../sharing.ts';
import { type BoundBreakpoint, breakpointSchema, type ExceptionFilter } from './breakpoints.ts';
import type { Dap, DapEvents } from './dap.ts';
import type { Answers, Query, Snapshot } from './snapshot.ts';

export interface ThreadInfo extends Dap.Thread {
  /** Why it is stopped; absent while it runs. */
  stopped?: string | undefined;
}

export type Progress = DapEvents['progressStart'];

export interface SessionInfo {
  id: number;
  /** The session whose adapter asked for this one. */
  parentId?: number | undefined;
  name: string;
  /** The type of its adapter. */
  type: string;
  phase: 'starting' | 'running' | 'paused' | 'stopping' | 'ended';
  capabilities: Dap.Capabilities;
  threads: ThreadInfo[];
  request: 'launch' | 'attach';
  noDebug: boolean;
  /** Whether values are shown in hexadecimal. */
  hex: boolean;
  /** Work under way: the adapter's, and builds and tasks. */
  progress: Progress[];
  /** The terminal that the program reads and writes. */
  terminalId?: number | undefined;
  /** The debugged process, if the adapter names it. */
  pid?: number | undefined;
  /** Its latest use of Record. */
  recording?: RecordingInfo | undefined;
  /** Why it ended, if it failed. */
  problem?: Problem | undefined;
}

export interface SessionState {
  session: SessionInfo;
  snapshot?: Snapshot | undefined;
  /** The stop before, against which changes are marked. */
  previous?: Snapshot | undefined;
}

export interface ConsoleEntry {
  sessionId: number;
  /** The protocol's categories, and `input`, `result` and `error` for what the user evaluates. */
  category: string;
  text: string;
  /** Set if the entry can be expanded. */
  variable?: Dap.Variable | undefined;
  group?: DapEvents['output']['group'];
  /** Text that reaches the console another way, as through a terminal. This entry only adds to that text's line. */
  echo?: string | undefined;
  /** The index of the last moment of the history that the program had left by then, if there was one. */
  after?: number | undefined;
  /** The code that wrote it. */
  origin?: { source: Dap.Source; line?: number | undefined; column?: number | undefined } | undefined;
}

export interface BreakpointState {
  breakpoints: BoundBreakpoint[];
  exceptionFilters: ExceptionFilter[];
}

/** A file that has changed on disk since a session's program started. */
export interface EditedSource {
  path: string;
  /** The text that the program runs, if the gateway had read it. */
  runningText?: string;
}

export interface GatewayEvents extends SharingEvents {
  /** Everything but the console. Sent on joining, and to a viewer that fell behind. */
  'stillpoint/state': BreakpointState & {
    sessions: SessionState[];
    watches: string[];
    edited: Record<number, EditedSource[]>;
  };
  /** By session id. */
  'stillpoint/edited': { edited: Record<number, EditedSource[]> };
  'stillpoint/session': { session: SessionInfo };
  'stillpoint/snapshot': { session: SessionInfo; snapshot: Snapshot };
  'stillpoint/answers': { snapshotId: number; answers: Answers };
  'stillpoint/breakpoints': BreakpointState;
  'stillpoint/watches': { watches: string[] };
  /** `reset` empties the console first; `dropped` tells that older entries were let go; `receipt` asks for one. */
  'stillpoint/output': { entries: ConsoleEntry[]; reset?: boolean; dropped?: boolean; receipt?: true };
}

const id = z.int();
const expansion = z.record(z.string(), z.boolean());

const query: z.ZodType<Query> = z.discriminatedUnion('command', [
  z.object({
    command: z.literal('stackTrace'),
    arguments: z.object({ threadId: id, startFrame: id.optional(), levels: id.optional() }),
  }),
  z.object({ command: z.literal('scopes'), arguments: z.object({ frameId: id }) }),
  z.object({
    command: z.literal('evaluate'),
    arguments: z.object({ expression: z.string(), frameId: id, context: z.enum(['watch', 'hover']) }),
  }),
  z.object({
    command: z.literal('variables'),
    arguments: z.object({
      variablesReference: id,
      frameId: id.optional(),
      filter: z.enum(['indexed', 'named']).optional(),
      start: id.optional(),
      count: id.optional(),
    }),
  }),
]);

export const gatewayRequests = {
  'stillpoint/join': z.object({ expansion: expansion.optional(), receipts: z.boolean().optional() }),
  'stillpoint/receipt': z.object({}),
  'stillpoint/ping': z.object({}),
  'stillpoint/presence': presenceRequest,
  'stillpoint/start': startSchema,
  'stillpoint/restart': z.object({}),
  'stillpoint/stop': z.object({ terminate: z.boolean().optional() }),
  'stillpoint/runTo': z.object({ threadId: id, path: z.string(), sourceReference: id.optional(), line: id.min(1) }),
  'stillpoint/record': recordSchema,
  'stillpoint/stopRecording': z.object({}),
  'stillpoint/setFormat': z.object({ hex: z.boolean() }),
  'stillpoint/load': z.object({ snapshotId: id, queries: z.array(query) }),
  'stillpoint/expand': z.object({ expansion }),
  'stillpoint/editBreakpoints': z.object({
    put: z.array(breakpointSchema).optional(),
    remove: z.array(z.string()).optional(),
    /** By id, the statements of those whose lines are lines of a text with unsaved edits. */
    statements: z.record(z.string(), z.string().max(1000)).optional(),
  }),
  'stillpoint/setExceptionFilter': z.object({
    type: z.string(),
    filter: z.string(),
    enabled: z.boolean(),
    condition: z.string().optional(),
  }),
  'stillpoint/setWatches': z.object({ watches: z.array(z.string().min(1)) }),
  'stillpoint/clearConsole': z.object({}),
};

export type GatewayCommand = keyof typeof gatewayRequests;
export type GatewayArguments<C extends GatewayCommand> = z.infer<(typeof gatewayRequests)[C]>;
