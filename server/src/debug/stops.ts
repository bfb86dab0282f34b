import type { DapEvents } from '#shared/debug/dap.ts';
import type { Answers, Query, Snapshot } from '#shared/debug/snapshot.ts';
import { limits } from '#shared/limits.ts';
import { within } from '../process/deadline.ts';
import { Capture, type CaptureOwner } from './capture.ts';

export interface StopsOwner extends CaptureOwner {
  /** Offers a stop to a recording, and tells whether that takes it. Viewers see it only after a `refresh`. */
  record(capture: Capture, header: Promise<unknown>): boolean;
  /** Brings the list of threads up to date. */
  listThreads(): Promise<void>;
  snapshotReady(snapshot: Snapshot): void;
  answersReady(snapshotId: number, answers: Answers): void;
  /** A snapshot is new or has grown. With `left`, its stop is over. */
  keep(snapshot: Snapshot, left?: boolean): void;
}

/** Deeper capture waits this long, while the page paints the stop or a held key takes the next step. */
const DEEPEN_AFTER_MS = 60;

let lastSnapshotId = 0;

/** Turns a session's stops into snapshots, and keeps the current one growing as viewers look around. */
export class Stops {
  readonly #owner: StopsOwner;
  #capture: Capture | undefined;
  #count = 0;
  /** The last snapshot that viewers were sent. It outlives its stop, to be compared with the next. */
  #shown: Snapshot | undefined;
  #previous: Snapshot | undefined;
  /** What the history has of the present stop. */
  #kept: Capture | undefined;
  #deepening: NodeJS.Timeout | undefined;
  /** The last two stops of a recording. */
  #unseen: (Snapshot | undefined)[] = [];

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

  /** All that has been fetched of the present stop, for viewers or for the history. */
  get known(): Answers {
    return this.#capture?.whole.answers ?? {};
  }

  get state(): { snapshot?: Snapshot; previous?: Snapshot } {
    return { snapshot: this.#shown, previous: this.#previous };
  }

  arrive({ threadId, reason, description, text }: DapEvents['stopped'] & { threadId: number }): void {
    const capture = this.#begin({ stop: ++this.#count, threadId, reason, description, text, answers: {} });
    const exception = async (): Promise<void> => {
      capture.snapshot.exception = await this.#owner.adapter.send('exceptionInfo', { threadId }).catch(() => undefined);
    };
    const header = Promise.all([this.#owner.listThreads(), reason === 'exception' && exception()]);
    if (!this.#owner.record(capture, header)) void this.#gather(capture, [], [header]);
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
    if (this.#kept) this.#owner.keep(this.#kept.whole, true);
    this.#kept = undefined;
    this.#abandon();
  }

  /** Puts a stop into the history that viewers aren't sent. */
  keepUnseen(capture: Capture): void {
    // Changes are marked against the stop before, whether anyone saw it or not.
    this.#unseen = [this.#unseen.at(-1), capture.whole];
    this.#keep(capture);
  }

  /** Completes the history's copy of the stop that viewers have. */
  async deepenNow(): Promise<void> {
    const capture = this.#capture;
    if (!capture || capture.snapshot !== this.#shown) return;
    // An adapter's nonsense ends it early, and costs the history no more than that.
    await capture.deepen().catch(() => {});
    if (!capture.abandoned) this.#keep(capture);
  }

  #keep(capture: Capture): void {
    this.#kept = capture;
    this.#owner.keep(capture.whole);
  }

  #abandon(): void {
    clearTimeout(this.#deepening);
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
    this.#capture = new Capture({ ...snapshot, id: ++lastSnapshotId }, this.#owner);
    return this.#capture;
  }

  async #gather(capture: Capture, frames: number[], others: Promise<unknown>[]): Promise<void> {
    const top = await capture.stack();
    const values = Promise.all([...frames, ...(top ? [top.id] : [])].map((frameId) => capture.explore(frameId)));
    let headerDone = false;
    const header = Promise.all(others).then(() => {
      headerDone = true;
    });
    await within(limits.snapshotWaitMs, Promise.all([values, header]));
    if (this.#capture !== capture) return;
    const { stop } = capture.snapshot;
    if (this.#shown?.stop !== stop)
      this.#previous = this.#unseen.splice(0).findLast((unseen) => unseen?.stop !== stop) ?? this.#shown;
    const replaced = this.#shown;
    this.#shown = capture.snapshot;
    capture.takeFresh();
    this.#owner.snapshotReady(capture.snapshot);
    // A recording's last stop is gathered anew for viewers, and its deep copy stays until this one is as deep.
    if (!this.#kept || this.#kept.snapshot === replaced) this.#keep(capture);
    this.#deepening = setTimeout(() => void this.deepenNow(), DEEPEN_AFTER_MS);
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
      if (this.#kept === capture) this.#keep(capture);
    }
  }
}
