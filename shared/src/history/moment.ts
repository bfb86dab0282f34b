// A run's history as it is kept, sent and saved. See `docs/protocol.md`.
import type { ThreadInfo } from '../debug/messages.ts';
import type { Snapshot } from '../debug/snapshot.ts';

/**
 * A part of a snapshot, kept once however many stops have it: its id, its value, and the ids of the pieces within it,
 * which are all smaller than its own.
 */
export type Piece = [id: number, value: unknown, parts?: number[]];

/** The value of a moment's `context` piece. */
export interface Context {
  session: { id: number; name: string; type: string };
  threads: ThreadInfo[];
  watches: string[];
}

/** One stop. */
export interface Moment extends Omit<Snapshot, 'id' | 'answers'> {
  /** Counts the stops of all the run's sessions from 1. */
  index: number;
  sessionId: number;
  /** Milliseconds since the run's first stop. */
  time: number;
  /** Of the frame that shows first. `source` is a `sourceKey`, and `depth` counts the user's own frames. */
  place: { source: string | undefined; line: number; name: string; depth: number };
  context: number;
  /** Pieces whose parts are the answers. */
  answers: number[];
}

/** A source as it was while the program ran. */
export interface RecordedSource {
  id: number;
  /** Its `sourceKey`. */
  key: string;
  name: string;
  text: string;
  /** The first moment with this text. */
  since: number;
}

/** What has been added since the update before. A recording is one of these. */
export interface HistoryUpdate {
  /** Begins another run. */
  reset?: boolean;
  pieces: Piece[];
  /** Each is new, or replaces the one with its index. */
  moments: Moment[];
  sources: RecordedSource[];
  /** The index of the oldest moment that is still kept. */
  first: number;
  /** Pieces that no moment has any more. */
  freed?: number[];
}

/** Names a source within a run: by its path, or for one that only an adapter has by its reference in its session. */
export function sourceKey(
  sessionId: number,
  source: { name?: string; path?: string; sourceReference?: number } | undefined,
): string | undefined {
  return source?.sourceReference ? `adapter:${sessionId}:${source.sourceReference}` : source?.path;
}
