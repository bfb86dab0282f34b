// What a session is given to run, and what it offers to the code that prepares its start.
import type { Launch } from '#shared/presets.ts';
import type { Adapter } from '../presets/preset.ts';
import type { Terminal, TerminalOptions } from '../terminal/terminals.ts';

/** A launch configuration and its adapter, with nothing left to fill in. */
export interface Plan {
  /** Its `type` is what the adapter is told. */
  launch: Launch;
  adapter: Adapter & { name: string };
  /** The user didn't ask for a terminal, so one that the program gets stays in the background. */
  quietTerminal?: boolean | undefined;
}

/** A session, as builds, tasks and transports see it. */
export interface Run {
  /** Aborted when the session starts to end. Work under way must then end its processes and reject. */
  readonly signal: AbortSignal;
  /** Writes to the Debug Console. `stdout`, `stderr` and `console` take any pieces; `notice` takes one line. */
  log(category: 'stdout' | 'stderr' | 'console' | 'notice', text: string): void;
  /** Shows `title` as progress for as long as `work` takes. */
  showing<T>(title: string, work: Promise<T>): Promise<T>;
  /** Opens the program's terminal. Its output is copied to the console, and its process ends with the session. */
  openTerminal(options: TerminalOptions): Promise<Terminal>;
}

/** Something that can be started, and started again. */
export interface Job {
  name: string;
  /** The id of its adapter in the catalog. */
  type: string;
  request: Launch['request'];
  /** Jobs that share this value end together. */
  stopsWith?: object | undefined;
  /** Does all that must come before the adapter starts. It is called again for each restart. */
  plan(run: Run): Promise<Plan>;
  /** Runs after the session's last process has ended. */
  finish?(run: Pick<Run, 'log'>): Promise<void>;
}
