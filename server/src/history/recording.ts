import type { RecordingInfo, RecordRequest } from '#shared/history/record.ts';
import { limits } from '#shared/limits.ts';

/** What moves one session's program. */
interface Mover {
  /** Brings it to a stop, and tells whether there still is a program. */
  halt(): boolean;
}

/** One use of Record, which a session shares with its children. */
export class Recording {
  #info: RecordingInfo | undefined;
  #latest: Mover | undefined;
  #newest: Mover | undefined;
  readonly #listeners = new Set<() => void>();

  get info(): RecordingInfo | undefined {
    return this.#info;
  }

  get active(): boolean {
    return this.#info !== undefined && !this.#info.ended;
  }

  /** Calls back when it begins or ends. Gives the function that ends that. */
  follow(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  begin({ mode, limit = limits.recordedStops }: RecordRequest): void {
    this.#info = { mode, limit, stops: 0 };
    this.#latest = this.#newest = undefined;
    for (const listener of this.#listeners) listener();
  }

  /** Notes a program that starts while it lasts. */
  join(mover: Mover): void {
    this.#newest = mover;
  }

  /** Counts a stop, and tells whether there is room for another. */
  count(by: Mover): boolean {
    if (!this.#info || !this.active) return false;
    this.#latest = by;
    this.#info = { ...this.#info, stops: this.#info.stops + 1 };
    return this.#info.stops < this.#info.limit;
  }

  /** Ends it, and pauses the program that was recorded last, or else the one that started last, or else `other`. */
  cancel(other: Mover | undefined): void {
    this.end('cancelled');
    for (const mover of new Set([this.#latest, this.#newest, other])) if (mover?.halt()) return;
  }

  /** Only the first call says why. */
  end(ended: NonNullable<RecordingInfo['ended']>): void {
    if (!this.#info || !this.active) return;
    this.#info = { ...this.#info, ended };
    for (const listener of this.#listeners) listener();
  }
}
