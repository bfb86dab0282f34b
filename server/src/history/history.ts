import type { Dap } from '#shared/debug/dap.ts';
import { firstFrameIndex, isOwnFrame, type Snapshot, stackOf } from '#shared/debug/snapshot.ts';
import {
  type Context,
  type HistoryUpdate,
  type Moment,
  type RecordedSource,
  sourceKey,
} from '#shared/history/moment.ts';
import { pack } from '#shared/history/packing.ts';
import { limits } from '#shared/limits.ts';
import { Pool } from './pool.ts';

/** A stop as its session tells of it. Its snapshot may still grow. */
export interface Stop extends Context {
  snapshot: Snapshot;
  /** Gives the text that the program runs of a source, if that can be had. */
  read(source: Dap.Source): string | undefined | Promise<string | undefined>;
}

/** How far a reader has come. Start with `newCursor`. */
export interface Cursor {
  run: number;
  index: number;
  /** Moments that it has which have changed since. */
  changed: Set<number>;
  sources: number;
  pieces: Set<number>;
  /** Counts moments that have gone or been replaced since it was last told of freed pieces. */
  stale: number;
}

export function newCursor(): Cursor {
  return { run: 0, index: 0, changed: new Set(), sources: 0, pieces: new Set(), stale: 0 };
}

/** Packing waits this long, so that it is no part of a step. */
const PACK_MS = 30;
const MOMENT_BYTES = 400;
/** Looking for freed pieces goes through all that a reader has, so it waits for this many moments to go. */
const SWEEP_AFTER = 500;

const sizeOf = ({ answers, exception, text = '' }: Moment): number =>
  MOMENT_BYTES + 8 * answers.length + text.length + (exception ? JSON.stringify(exception).length : 0);

/** The stops of the latest run and its child sessions. It outlasts the run, until the next begins. */
export class History {
  readonly #bounds: { stops: number; bytes: number };
  readonly #readers = new Map<Cursor, () => void>();
  #run = 1;
  #pool = new Pool();
  #moments = new Map<number, Moment>();
  #sources: RecordedSource[] = [];
  /** By session and key, the sources that have been asked for. */
  #asked = new Set<string>();
  /** Each session's latest stop. */
  #latest = new Map<number, { stop: number; index: number; time: number; threads: Stop['threads'] }>();
  #unpacked = new Map<number, Stop & { time: number }>();
  #first = 1;
  #last = 0;
  #left = 0;
  #began = 0;
  #bytes = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(bounds = { stops: limits.historyStops as number, bytes: limits.historyBytes as number }) {
    this.#bounds = bounds;
  }

  /** The index of the latest moment that the program has left. Output is stamped with it. */
  get clock(): number {
    return this.#left;
  }

  get sources(): readonly RecordedSource[] {
    return this.#sources;
  }

  get size(): { stops: number; bytes: number } {
    this.#pack();
    return { stops: this.#moments.size, bytes: this.#bytes + this.#pool.bytes };
  }

  /** Call it when a stop is shown, whenever its snapshot has grown or been replaced, and with `left` when it is over. */
  note(stop: Stop, left = false): void {
    const { session, snapshot } = stop;
    let latest = this.#latest.get(session.id);
    if (latest?.stop !== snapshot.stop) {
      if (this.#last === 0) this.#began = performance.now();
      this.#left = this.#last;
      const time = Math.round(performance.now() - this.#began);
      latest = { stop: snapshot.stop, index: ++this.#last, time, threads: stop.threads };
      this.#latest.set(session.id, latest);
      this.#readSources(stop, latest.index);
    }
    if (left) this.#left = Math.max(this.#left, latest.index);
    // By the time that a stop is left, its threads count as running.
    else latest.threads = stop.threads;
    this.#unpacked.set(latest.index, { ...stop, time: latest.time, threads: latest.threads });
    // Once the program has been set going, the gateway would only be waiting for it.
    if (left) setImmediate(() => this.#pack());
    else this.#timer ??= setTimeout(() => this.#pack(), PACK_MS).unref();
  }

  /** A session has a new process, whose sources may be newer. */
  forgetSources(sessionId: number): void {
    for (const asked of this.#asked) if (asked.startsWith(`${sessionId} `)) this.#asked.delete(asked);
  }

  reset(): void {
    this.#run++;
    this.#pool = new Pool();
    this.#moments = new Map();
    this.#sources = [];
    this.#asked = new Set();
    this.#latest = new Map();
    this.#unpacked = new Map();
    this.#first = 1;
    this.#last = this.#left = this.#bytes = 0;
    this.#tell();
  }

  /** Keeps a cursor informed, and calls back when it has more to read. Gives the function that ends that. */
  follow(cursor: Cursor, listener: () => void): () => void {
    this.#readers.set(cursor, listener);
    return () => this.#readers.delete(cursor);
  }

  /** What a reader lacks, up to about `characters` of it, or `undefined` if that is nothing. */
  read(cursor: Cursor, characters = Infinity): HistoryUpdate | undefined {
    this.#pack();
    const reset = cursor.run !== this.#run;
    if (reset) Object.assign(cursor, newCursor(), { run: this.#run });
    const update: HistoryUpdate = { reset, pieces: [], moments: [], sources: [], first: this.#first };
    let left = characters;
    const add = (moment: Moment | undefined): void => {
      if (!moment) return;
      update.moments.push(moment);
      left -= MOMENT_BYTES + this.#pool.collect([moment.context, ...moment.answers], cursor.pieces, update.pieces);
    };
    for (const index of cursor.changed) add(this.#moments.get(index));
    cursor.changed.clear();
    for (let source = this.#sources[cursor.sources]; source && left > 0; source = this.#sources[++cursor.sources]) {
      update.sources.push(source);
      left -= source.text.length;
    }
    cursor.index = Math.max(cursor.index, this.#first - 1);
    while (cursor.index < this.#last && left > 0) add(this.#moments.get(++cursor.index));
    if (cursor.stale >= SWEEP_AFTER) {
      update.freed = [...cursor.pieces].filter((id) => !this.#pool.has(id));
      for (const id of update.freed) cursor.pieces.delete(id);
      cursor.stale = 0;
    }
    return reset || update.moments.length + update.sources.length > 0 || update.freed ? update : undefined;
  }

  #readSources({ session, snapshot, read }: Stop, since: number): void {
    const run = this.#run;
    const { frames } = stackOf(snapshot.answers, snapshot.threadId);
    for (const { source } of frames.filter((frame, index) => index === 0 || isOwnFrame(frame))) {
      const key = sourceKey(session.id, source);
      if (!source || !key || this.#asked.has(`${session.id} ${key}`)) continue;
      this.#asked.add(`${session.id} ${key}`);
      void Promise.resolve(read(source)).then((text) => {
        if (text === undefined || run !== this.#run) return;
        if (this.#sources.findLast((known) => known.key === key)?.text === text) return;
        // Sources are never dropped, so they may not take the room that stops need.
        if (this.#sources.reduce((sum, known) => sum + known.text.length, text.length) > this.#bounds.bytes / 2) return;
        const name = (source.name ?? key).split(/[\\/]/).at(-1) ?? key;
        this.#sources.push({ id: this.#sources.length + 1, key, name, text, since });
        this.#bytes += text.length;
        this.#tell();
      });
    }
  }

  #pack(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#unpacked.size === 0) return;
    for (const [index, stop] of this.#unpacked) if (index >= this.#first) this.#put(index, stop);
    this.#unpacked.clear();
    const { stops, bytes } = this.#bounds;
    while (this.#first < this.#last && (this.#moments.size > stops || this.#bytes + this.#pool.bytes > bytes)) {
      this.#release(this.#moments.get(this.#first));
      this.#moments.delete(this.#first++);
    }
    this.#tell();
  }

  #put(index: number, { snapshot, session, threads, watches, time }: Stop & { time: number }): void {
    const { id: _, answers, ...header } = snapshot;
    const stack = stackOf(answers, snapshot.threadId);
    const frame = stack.frames[firstFrameIndex(stack.frames)];
    const depth = stack.frames.filter(isOwnFrame).length + stack.depth - stack.frames.length;
    const moment: Moment = {
      ...header,
      index,
      sessionId: session.id,
      time,
      place: { source: sourceKey(session.id, frame?.source), line: frame?.line ?? 0, name: frame?.name ?? '', depth },
      context: this.#pool.keep({ session, threads, watches } satisfies Context),
      answers: pack(answers, this.#pool.keep),
    };
    const old = this.#moments.get(index);
    if (old && JSON.stringify(old) === JSON.stringify(moment)) return;
    this.#pool.hold([moment.context, ...moment.answers]);
    this.#bytes += sizeOf(moment);
    this.#release(old);
    this.#moments.set(index, moment);
    for (const cursor of this.#readers.keys()) if (index <= cursor.index) cursor.changed.add(index);
  }

  #release(moment: Moment | undefined): void {
    if (!moment) return;
    this.#pool.release([moment.context, ...moment.answers]);
    this.#bytes -= sizeOf(moment);
    for (const cursor of this.#readers.keys()) cursor.stale++;
  }

  #tell(): void {
    for (const listener of this.#readers.values()) listener();
  }
}
