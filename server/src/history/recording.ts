import type { RecordingInfo, RecordRequest } from '#shared/history/record.ts';
import { limits } from '#shared/limits.ts';

/** One use of Record, which a session shares with its children. */
export class Recording {
  #info: RecordingInfo | undefined;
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
    for (const listener of this.#listeners) listener();
  }

  /** Counts a stop, and tells whether there is room for another. */
  count(): boolean {
    if (!this.#info || !this.active) return false;
    this.#info = { ...this.#info, stops: this.#info.stops + 1 };
    return this.#info.stops < this.#info.limit;
  }

  /** Only the first call says why. */
  end(ended: NonNullable<RecordingInfo['ended']>): void {
    if (!this.#info || !this.active) return;
    this.#info = { ...this.#info, ended };
    for (const listener of this.#listeners) listener();
  }
}
