// Fetches what a picture lacks, without making a step wait or the picture blink.
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Query } from '#shared/debug/snapshot.ts';
import { type ShownStop, shownStop } from '../debug/stop.ts';

/** A stop that is left sooner than this, as when a key is held, is asked nothing. */
const QUIET_MS = 40;
/** Adapters answer in turn, so a step may have to wait for all that were sent. */
const AT_ONCE = 25;
/** How long the last picture stays in place of one that isn't whole. */
const HOLD_MS = 400;

/** Asks for `awaits`, and gives whether any are still to come. */
export function useLoading(stop: ShownStop, awaits: Query[]): boolean {
  const [settled, setSettled] = useState<number>();
  const { id } = stop.snapshot;
  useEffect(() => {
    const timer = setTimeout(() => setSettled(id), QUIET_MS);
    return () => clearTimeout(timer);
  }, [id]);
  useEffect(() => {
    if (settled === id && stop.current) stop.load(awaits.slice(0, AT_ONCE));
  });
  return !stop.recorded && awaits.length > 0;
}

/** While `next` is loading, gives the last value that was whole; if that takes long, what `blend` makes of both. */
export function useSteady<T>(next: T, loading: boolean, blend: (next: T, last: T) => T): T {
  const last = useRef<T>(undefined);
  const blended = useRef<{ of: T; is: T }>(undefined);
  const [overdue, setOverdue] = useState(false);
  useEffect(() => {
    setOverdue(false);
    const timer = loading ? setTimeout(() => setOverdue(true), HOLD_MS) : undefined;
    return () => clearTimeout(timer);
  }, [loading]);
  if (!loading) last.current = next;
  if (!loading || last.current === undefined) return next;
  if (!overdue) return last.current;
  if (blended.current?.of !== next) blended.current = { of: next, is: blend(next, last.current) };
  return blended.current.is;
}

/** The stop that is shown or, while the program runs, the one before: a picture that is kept keeps its state. */
export function useLastStop(): ShownStop | undefined {
  const last = useRef<ShownStop>(undefined);
  last.current = shownStop.value ?? (last.current && { ...last.current, current: false });
  return last.current;
}
