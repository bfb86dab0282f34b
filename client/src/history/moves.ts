// Stepping within a history, as pure functions of its moments.
import type { Moment } from '#shared/history/moment.ts';
import type { Past } from '#shared/history/past.ts';

/** The nearest moment after `from`, or with a `step` of -1 before it, that passes `test`. */
export function seek(past: Past, from: number, step: 1 | -1, test: (moment: Moment) => boolean): Moment | undefined {
  for (let moment = past.at(from + step); moment; moment = past.at(moment.index + step))
    if (test(moment)) return moment;
  return undefined;
}

/** Where a debugger's command would have led from a moment, as far as the history shows. */
export function destination(
  command: 'continue' | 'next' | 'stepIn' | 'stepOut',
  from: Moment,
  hasBreakpoint: (moment: Moment) => boolean,
): (moment: Moment) => boolean {
  const halts = (moment: Moment): boolean => moment.reason === 'exception' || hasBreakpoint(moment);
  const sameThread = ({ sessionId, threadId }: Moment): boolean =>
    sessionId === from.sessionId && threadId === from.threadId;
  const deepest = { continue: -1, next: from.place.depth, stepIn: Infinity, stepOut: from.place.depth - 1 }[command];
  return (moment) => halts(moment) || (sameThread(moment) && moment.place.depth <= deepest);
}
