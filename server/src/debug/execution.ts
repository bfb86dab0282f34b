import type { DapEvents, Send } from '#shared/debug/dap.ts';
import type { ThreadInfo } from '#shared/debug/messages.ts';
import { Failure } from '#shared/errors.ts';
import { Stops, type StopsOwner } from './stops.ts';
import * as threads from './threads.ts';

/** A thread that is still running after this long gives up the screen to one that is stopped. */
const REFOCUS_MS = 300;
/** Programs start threads in bursts; one listing after the burst names them all. */
const LIST_MS = 100;

export interface ExecutionOwner extends Omit<StopsOwner, 'listThreads'> {
  changed(): void;
}

/** Which of a session's threads run and which are stopped, and the snapshot of the one in focus. */
export class Execution {
  readonly stops: Stops;
  readonly #send: Send;
  readonly #changed: () => void;
  #threads = threads.noThreads;
  /** Counts stops, to tell whether one came while a response was on its way. */
  #stopCount = 0;
  /** For each unanswered request to go on, the threads that its refusal would leave stopped, and why they are. */
  readonly #leaving = new Set<Map<number, string | undefined>>();
  #refocus: NodeJS.Timeout | undefined;
  #listing: NodeJS.Timeout | undefined;

  constructor(owner: ExecutionOwner) {
    this.#send = owner.adapter.send;
    this.#changed = owner.changed;
    this.stops = new Stops({ ...owner, listThreads: () => this.listThreads() });
  }

  get threads(): ThreadInfo[] {
    return this.#threads.list;
  }

  async stopped(event: DapEvents['stopped']): Promise<void> {
    const count = ++this.#stopCount;
    this.#threads = threads.stopped(this.#threads, event);
    const inFocus = this.stops.threadId;
    if (event.preserveFocusHint && inFocus !== undefined && inFocus !== event.threadId) return this.#changed();
    if (event.threadId === undefined) await this.listThreads();
    if (count !== this.#stopCount) return;
    // They may have gone on while they were being listed.
    const threadId = event.threadId ?? this.threads.find(({ stopped }) => stopped)?.id;
    if (threadId === undefined) return;
    clearTimeout(this.#refocus);
    this.stops.arrive({ ...event, threadId });
  }

  continued({ threadId, allThreadsContinued }: DapEvents['continued']): void {
    this.#resumed(allThreadsContinued === false ? threadId : undefined);
  }

  thread(event: DapEvents['thread']): void {
    if (event.reason === 'exited' && event.threadId === this.stops.threadId) this.#resumed(event.threadId);
    this.#threads = threads.changed(this.#threads, event);
    this.#listing ??= setTimeout(() => {
      this.#listing = undefined;
      void this.listThreads().then(this.#changed);
    }, LIST_MS);
  }

  /**
   * Wraps a request that sets a thread going. The thread counts as running as soon as the request is sent, since
   * the next stop may arrive ahead of the response, and so that a second viewer's step can't follow the first's.
   */
  async resume<T extends { success: boolean; body?: { allThreadsContinued?: boolean } }>(
    command: string,
    { threadId, singleThread }: { threadId?: number; singleThread?: boolean },
    request: () => Promise<T>,
  ): Promise<T> {
    const before = this.#threads;
    const thread = before.list.find(({ id }) => id === (threadId ?? this.stops.threadId));
    if (!thread?.stopped) throw new Failure('wrong-state', 'The program is not paused.');
    const count = this.#stopCount;
    const shown = this.stops.state.snapshot;
    const alone = singleThread || !before.allStopped;
    // The adapter gets to work while viewers are told.
    const answered = request();
    this.#resumed(alone ? thread.id : undefined);
    const leaving = new Map((alone ? [thread] : before.list).map(({ id, stopped }) => [id, stopped]));
    this.#leaving.add(leaving);
    const response = await answered.finally(() => this.#leaving.delete(leaving));
    if (!response.success) {
      this.#threads = threads.restored(this.#threads, leaving);
      const allThreadsStopped = before.allStopped && this.threads.every(({ stopped }) => stopped);
      if (count === this.#stopCount && this.threads.some(({ id }) => id === thread.id && leaving.has(id)))
        await this.stopped({ reason: thread.stopped, ...shown, threadId: thread.id, allThreadsStopped });
      else this.#refocusSoon();
    } else if (
      count === this.#stopCount &&
      alone &&
      command === 'continue' &&
      (response.body?.allThreadsContinued ?? !singleThread)
    ) {
      this.#resumed(undefined);
    } else if (!alone && command === 'continue' && response.body?.allThreadsContinued === false) {
      this.#threads = threads.resumed(before, thread.id);
      this.#changed();
    }
    return response;
  }

  async listThreads(): Promise<void> {
    const body = await this.#send('threads', undefined).catch(() => undefined);
    if (body) this.#threads = threads.listed(this.#threads, body.threads);
  }

  /** The program has ended, or is about to start over. */
  reset(): void {
    clearTimeout(this.#refocus);
    clearTimeout(this.#listing);
    this.#listing = undefined;
    this.#threads = threads.noThreads;
    this.#stopCount++;
    for (const leaving of this.#leaving) leaving.clear();
    this.stops.leave();
  }

  #resumed(threadId: number | undefined): void {
    for (const leaving of this.#leaving) threadId === undefined ? leaving.clear() : leaving.delete(threadId);
    const wasStopped = this.threads.some(({ id, stopped }) => stopped && id === (threadId ?? id));
    this.#threads = threads.resumed(this.#threads, threadId);
    if (!wasStopped && this.stops.threadId !== threadId) return;
    if (threadId === undefined || threadId === this.stops.threadId) this.stops.leave();
    this.#refocusSoon();
  }

  #refocusSoon(): void {
    this.#changed();
    clearTimeout(this.#refocus);
    this.#refocus = setTimeout(() => {
      const other = this.threads.find(({ stopped }) => stopped);
      if (other?.stopped && this.stops.threadId === undefined)
        this.stops.arrive({ threadId: other.id, reason: other.stopped });
    }, REFOCUS_MS);
  }
}
