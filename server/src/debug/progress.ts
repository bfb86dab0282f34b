import type { DapEvents, EventOf } from '#shared/debug/dap.ts';
import type { Progress } from '#shared/debug/messages.ts';

export type ProgressEvent = EventOf<Pick<DapEvents, 'progressStart' | 'progressUpdate' | 'progressEnd'>>;

/** The work under way in a session, after one more event about it. */
export function progressAfter(current: Progress[], { event, body }: ProgressEvent): Progress[] {
  const others = current.filter(({ progressId }) => progressId !== body.progressId);
  if (event === 'progressStart') return [...others, body];
  if (event === 'progressEnd') return others;
  // An update that omits the message keeps it, and one that omits the percentage has none.
  return current.map((one) => (one.progressId === body.progressId ? { ...one, percentage: undefined, ...body } : one));
}
