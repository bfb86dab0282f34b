import type { DapEvents, Send } from '#shared/debug/dap.ts';
import type { Answers, Query, Snapshot } from '#shared/debug/snapshot.ts';
import { limits } from '#shared/limits.ts';
import { within } from '../process/deadline.ts';
import { Capture, type Interest } from './capture.ts';

export interface StopsOwner {
  send: Send;
  interest(): Interest;
  /** Brings the list of threads up to date. */
  listThreads(): Promise<void>;
  snapshotReady(snapshot: Snapshot): void;
  answersReady(snapshotId: number, answers: Answers): void;
  /** A snapshot that viewers have seen is new or has grown. With `left`, its stop is over. */
  keep(snapshot: Snapshot, left?: boolean): void;
}

let lastSnapshotId = 0;

/** Turns a session's stops into snapshots, and keeps the current one growing as viewers look around. */
export class Stops {
  readonly #owner: StopsOwner;
  #capture: Capture | undefined;
  #count = 0;
  /** The last snapshot that viewers were sent. It outlives its stop, to be compared with the next. */
  #shown: Snapshot | undefined;
  #previous: Snapshot | undefined;

  constructor(owner: StopsOwner) {
    this.#owner = owner;
  }

  /** The thread whose stop is shown or being gathered. */
  get threadId(): number | undefined {
    return this.#capture?.snapshot.threadId;
  }

  /** Whether viewers have a snapshot of the stop that the program is at. */
  get paused(): boolean {
    return this.#capture !== undefined && this.#capture.snapshot.stop === this.#shown?.stop;
  }

  get state(): { snapshot?: Snapshot; previous?: Snapshot } {
    return { snapshot: this.#shown, previous: this.#previous };
  }

  arrive({ threadId, reason, description, text }: DapEvents['stopped'] & { threadId: number }): void {
    const capture = this.#begin({ stop: ++this.#count, threadId, reason, description, text, answers: {} });
    const exception = async (): Promise<void> => {
      capture.snapshot.exception = await this.#owner.send('exceptionInfo', { threadId }).catch(() => undefined);
    };
    void this.#gather(capture, [], [this.#owner.listThreads(), ...(reason === 'exception' ? [exception()] : [])]);
  }

  /**
   * Gathers the same stop's values again, after something may have changed them. If they aren't
   * `comparable` with earlier ones, as in another format, no changes are marked.
   */
  refresh({ stacks = false, comparable = true } = {}): void {
    const old = this.#capture;
    if (!old) return;
    const kept = stacks ? [] : Object.entries(old.snapshot.answers).filter(([key]) => key.startsWith('stackTrace '));
    const capture = this.#begin({
      ...old.snapshot,
      ...(!comparable && { reformatted: true }),
      answers: Object.fromEntries(kept),
    });
    void this.#gather(capture, stacks ? [] : [...old.frames], stacks ? [this.#owner.listThreads()] : []);
  }

  /** The program has moved on. */
  leave(): void {
    if (this.#shown && this.paused) this.#owner.keep(this.#shown, true);
    this.#abandon();
  }

  #abandon(): void {
    this.#capture?.abandon();
    this.#capture = undefined;
  }

  /** Adds to the current snapshot. A question about an earlier one is dropped. */
  async load(snapshotId: number, queries: Query[]): Promise<void> {
    const capture = this.#capture;
    if (capture?.snapshot.id !== snapshotId) return;
    await this.#sendWhenDone(capture, Promise.all(queries.map((query) => capture.load(query))));
  }

  #begin(snapshot: Omit<Snapshot, 'id'>): Capture {
    if (snapshot.stop === this.#capture?.snapshot.stop) this.#abandon();
    else this.leave();
    this.#capture = new Capture({ ...snapshot, id: ++lastSnapshotId }, this.#owner.send, () => this.#owner.interest());
    return this.#capture;
  }

  async #gather(capture: Capture, frames: number[], others: Promise<void>[]): Promise<void> {
    const top = await capture.stack();
    const values = Promise.all([...frames, ...(top ? [top.id] : [])].map((frameId) => capture.explore(frameId)));
    let headerDone = false;
    const header = Promise.all(others).then(() => {
      headerDone = true;
    });
    await within(limits.snapshotWaitMs, Promise.all([values, header]));
    if (this.#capture !== capture) return;
    if (this.#shown?.stop !== capture.snapshot.stop) this.#previous = this.#shown;
    this.#shown = capture.snapshot;
    capture.takeFresh();
    this.#owner.snapshotReady(capture.snapshot);
    this.#owner.keep(capture.snapshot);
    // The threads and the exception aren't answers, so if they come late the snapshot is sent again.
    if (!headerDone) void header.then(() => this.#capture === capture && this.#owner.snapshotReady(capture.snapshot));
    await this.#sendWhenDone(capture, values);
  }

  /** Sends new answers when `work` is done, and meanwhile at intervals, so that one slow value holds back no other. */
  async #sendWhenDone(capture: Capture, work: Promise<unknown>): Promise<void> {
    const finished = work.then(() => true);
    for (let done = false; !done && this.#capture === capture; ) {
      done = (await within(limits.snapshotWaitMs, finished)) ?? false;
      if (this.#shown !== capture.snapshot) continue;
      const fresh = capture.takeFresh();
      if (Object.keys(fresh).length === 0) continue;
      this.#owner.answersReady(capture.snapshot.id, fresh);
      this.#owner.keep(capture.snapshot);
    }
  }
}
