// Record: the gateway moves a program on by itself, and keeps every stop. See `docs/history.md`.
import { z } from 'zod';
import { limits } from '../limits.ts';

export const recordSchema = z.object({
  /** Every line of the user's own code, or only breakpoints and exceptions. */
  mode: z.enum(['steps', 'breakpoints']),
  limit: z.int().min(1).max(limits.historyStops).optional(),
});
export type RecordRequest = z.infer<typeof recordSchema>;

/** A session and its children have the same. */
export interface RecordingInfo {
  mode: RecordRequest['mode'];
  stops: number;
  limit: number;
  /** Absent while it lasts. At the `limit` and at an uncaught `exception` the program stays paused. */
  ended?: 'finished' | 'limit' | 'exception' | 'cancelled' | 'failed' | undefined;
}
