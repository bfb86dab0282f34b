import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Breakpoint } from '#shared/debug/breakpoints.ts';
import { type Dap, errorText } from '#shared/debug/dap.ts';
import { type Snapshot, stackOf } from '#shared/debug/snapshot.ts';
import { messageOf, problemOf } from '#shared/errors.ts';
import type { AdapterClient } from '../debug/adapter.ts';
import type { Capture } from '../debug/capture.ts';
import type { Execution } from '../debug/execution.ts';
import { lineTraps } from './line-traps.ts';
import type { Recording } from './recording.ts';
import { isOwnPath, isUsersFrame } from './rules.ts';

/** A cancelled recording's step gets this long to end by itself, before the program is paused where it is. */
const LAST_STEP_MS = 200;

export interface RecorderOwner {
  adapter: AdapterClient;
  execution: Execution;
  recording: Recording;
  drainOutput(): void;
  syncBreakpoints(): Promise<void>;
  hasBreakpointAt(frame: Dap.StackFrame): boolean;
  fail(message: string): void;
}

/** Whether the program can't go on from this stop. Only an exception that may yet be caught is reported `always`. */
function isFatal({ reason, description, exception }: Snapshot): boolean {
  if (/^(signal|SIG)/.test(reason)) return true;
  return reason === 'exception' && (exception?.breakMode !== 'always' || /^signal\b/.test(description ?? ''));
}

/** Moves one session's program from stop to stop while a recording lasts. */
export class Recorder {
  readonly #owner: RecorderOwner;
  /** The adapter has been set to stop at every line. */
  #armed = false;
  #entry: Breakpoint[] = [];
  readonly #lines = new Map<string, Breakpoint[]>();
  /** The program is running because the recording moved it. */
  #moving = false;

  constructor(owner: RecorderOwner) {
    this.#owner = owner;
  }

  /** Whether the next stop is the recorder's business. After the end, it still has to clear up. */
  get takesStops(): boolean {
    return this.#armed || this.#owner.recording.active;
  }

  /** Breakpoints of its own, which the user doesn't see. */
  get traps(): Breakpoint[] {
    return [...this.#entry, ...[...this.#lines.values()].flat()];
  }

  /** Call it before the program runs. */
  async prepare(): Promise<void> {
    if (!this.#owner.recording.active) return;
    this.#owner.recording.join(this);
    this.#moving = true;
    await this.#guarded(() => this.#arm(true));
  }

  /** Goes on from the stop that viewers have. */
  async begin(): Promise<void> {
    const { stops } = this.#owner.execution;
    const { snapshot } = stops.state;
    await this.#guarded(async () => {
      await stops.deepenNow();
      await this.#arm(false);
      if (!snapshot || !stops.paused) return;
      if (!this.#owner.recording.active) return this.#disarm();
      await this.#trapFilesOf(this.#framesOf(snapshot));
      await this.#move(snapshot);
    });
  }

  /** Keeps a stop if it belongs in the recording, then moves on or else has it shown. */
  async visit(capture: Capture, header: Promise<unknown>): Promise<void> {
    const { recording, execution } = this.#owner;
    const { snapshot } = capture;
    this.#moving = false;
    await this.#guarded(async () => {
      if (!recording.active) return;
      await Promise.all([capture.prefetch(), capture.stack(), header]);
      const frames = this.#framesOf(snapshot);
      const [top] = frames;
      const fatal = isFatal(snapshot);
      if (this.#lines.size + this.#entry.length > 0 && /breakpoint/.test(snapshot.reason))
        if (!top || !this.#owner.hasBreakpointAt(top)) snapshot.reason = 'step';
      if (!this.#armed || fatal || snapshot.reason === 'exception' || this.#isOwn(top)) {
        await Promise.all([capture.watch(), capture.deepen(), this.#trapFilesOf(frames)]);
        // What was printed before the stop is read now, and so is stamped as before it.
        await nextTurn();
        this.#owner.drainOutput();
        if (capture.abandoned) return;
        execution.stops.keepUnseen(capture);
        const room = recording.count(this);
        if (fatal || !room) recording.end(fatal ? 'exception' : 'limit');
      }
      if (recording.active && !capture.abandoned) await this.#move(snapshot);
    });
    if (recording.active || capture.abandoned) return;
    await this.#disarm();
    if (!capture.abandoned) execution.stops.refresh({ stacks: true });
  }

  /** Sees to it that the program comes to a stop, now that the recording has been cancelled. */
  halt(): boolean {
    const { adapter, execution } = this.#owner;
    setTimeout(async () => {
      // An adapter need not tell of its threads before the first stop.
      if (execution.threads.length === 0) await execution.listThreads();
      const [thread] = execution.threads;
      if (!this.#moving || this.#owner.recording.active || !thread) return;
      // It fails if the program has ended meanwhile.
      adapter.send('pause', { threadId: thread.id }).catch(() => {});
    }, LAST_STEP_MS).unref();
    return execution.threads.length > 0;
  }

  #framesOf({ answers, threadId }: Snapshot): Dap.StackFrame[] {
    return stackOf(answers, threadId).frames;
  }

  #isOwn(frame: Dap.StackFrame | undefined): boolean {
    return frame !== undefined && isUsersFrame(this.#owner.adapter.entry, frame);
  }

  async #move(snapshot: Snapshot): Promise<void> {
    const { adapter, execution } = this.#owner;
    const { move = 'stepIn', lines } = adapter.entry.record ?? {};
    const [top] = this.#framesOf(snapshot);
    const away = lines || move === 'continue' ? 'continue' : 'stepOut';
    // Without a stack, stepping out might leave the program's outermost frame, and with it the rest of the run.
    const onward = !top || this.#isOwn(top) ? move : away;
    const command = this.#armed ? onward : 'continue';
    const args = { threadId: snapshot.threadId };
    this.#moving = true;
    await execution.resume(command, args, async () => {
      const response = await adapter.exchange(command, args);
      // Before the stop is taken up again, or it would be recorded and refused without end.
      if (!response.success) this.#fail(errorText(response));
      return response;
    });
  }

  async #arm(starting: boolean): Promise<void> {
    const { adapter, recording } = this.#owner;
    if (recording.info?.mode !== 'steps' || this.#armed) return;
    this.#armed = true;
    const { trace, lines } = adapter.entry.record ?? {};
    await trace?.(adapter, true, starting);
    if (!lines) return;
    if (starting && lines.entry) this.#entry = [{ id: 'record', kind: 'function', enabled: true, name: lines.entry }];
    for (const path of (await lines.sources?.(adapter.send)) ?? [])
      if (isOwnPath(adapter.entry, path)) this.#lines.set(path, lineTraps(path, lines.except));
    await this.#owner.syncBreakpoints();
  }

  async #trapFilesOf(frames: Dap.StackFrame[]): Promise<void> {
    const { lines } = this.#owner.adapter.entry.record ?? {};
    if (!lines || !this.#armed) return;
    const paths = frames.flatMap((frame) => (this.#isOwn(frame) && frame.source?.path) || []);
    const fresh = new Set(paths.filter((path) => !this.#lines.has(path)));
    for (const path of fresh) this.#lines.set(path, lineTraps(path, lines.except));
    if (fresh.size > 0) await this.#owner.syncBreakpoints();
  }

  async #disarm(): Promise<void> {
    if (!this.#armed) return;
    const { adapter } = this.#owner;
    this.#armed = false;
    this.#entry = [];
    this.#lines.clear();
    await this.#guarded(async () => {
      await adapter.entry.record?.trace?.(adapter, false, false);
      await this.#owner.syncBreakpoints();
    });
  }

  async #guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      // The session's end explains a lost connection.
      if (problemOf(error).code !== 'disconnected') this.#fail(messageOf(error));
    }
  }

  #fail(message: string): void {
    if (this.#owner.recording.active) this.#owner.fail(`Recording failed: ${message}`);
    this.#owner.recording.end('failed');
  }
}
