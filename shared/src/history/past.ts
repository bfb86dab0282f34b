import type { Answers, Snapshot } from '../debug/snapshot.ts';
import type { Context, HistoryUpdate, Moment, Piece, RecordedSource } from './moment.ts';
import { unpack, unpackLazily } from './packing.ts';

/** A history that can be read: a live run's, as updates arrive, or a recording's. */
export class Past {
  /** In order, with indexes that follow one another. */
  moments: Moment[] = [];
  readonly sources: RecordedSource[] = [];
  readonly #pieces = new Map<number, Piece>();

  apply({ pieces, moments, sources, first, freed = [] }: HistoryUpdate): void {
    for (const piece of pieces) this.#pieces.set(piece[0], piece);
    for (const source of sources) this.sources.push(source);
    const dropped = Math.min(this.moments.length, first - (this.moments[0]?.index ?? first));
    if (dropped > 0) this.moments = this.moments.slice(dropped);
    for (const moment of moments) {
      const at = moment.index - (this.moments[0]?.index ?? moment.index);
      if (at >= 0) this.moments[at] = moment;
    }
    for (const id of freed) this.#pieces.delete(id);
  }

  at(index: number): Moment | undefined {
    return this.moments[index - (this.moments[0]?.index ?? 0)];
  }

  /** The stop before in the same session, against which changes are marked. */
  before({ index, sessionId }: Moment): Moment | undefined {
    for (let other = this.at(index - 1); other; other = this.at(other.index - 1))
      if (other.sessionId === sessionId) return other;
    return undefined;
  }

  /** Its id is negative, which no live snapshot's is. */
  snapshotOf(moment: Moment): Snapshot {
    const { index, stop, threadId, reason, description, text, exception, reformatted } = moment;
    const answers = unpack(moment.answers, this.#pieces);
    return { id: -index, stop, threadId, reason, description, text, exception, reformatted, answers };
  }

  /** For looking up a few answers of many moments. */
  answersOf({ answers }: Moment): Answers {
    return unpackLazily(answers, this.#pieces);
  }

  contextOf({ context }: Moment): Context {
    return this.#pieces.get(context)?.[1] as Context;
  }

  /** The text that the source with this key had at a moment, if it was kept. */
  sourceAt({ index }: Moment, key: string | undefined): RecordedSource | undefined {
    return this.sources.findLast((source) => source.key === key && source.since <= index);
  }
}
