// Which history the page reads, and where in it the user is. Panels see a moment through `shownStop`, like any stop.
import { batch, computed, signal } from '@preact/signals';
import type { HistoryUpdate, Moment } from '#shared/history/moment.ts';
import { Past } from '#shared/history/past.ts';
import type { ConsoleLines } from '../debug/console/lines.ts';
import { activeSession, type KnownSession } from '../debug/sessions.ts';
import { connected } from '../shell/link.ts';
import { keepOpen } from '../shell/socket.ts';

export interface Recording {
  name: string;
  past: Past;
  console: ConsoleLines;
}

/** It is given a new wrapper whenever it has changed, being too large to copy. */
const live = signal({ past: new Past() });
/** The recording that is shown in place of the workspace's own history. */
export const recording = signal<Recording | undefined>(undefined);
export const history = computed((): { past: Past } => recording.value ?? live.value);

/** The index of the moment that is shown, or `undefined` in the present. */
const position = signal<number | undefined>(undefined);

export const shownMoment = computed((): Moment | undefined => {
  const { past } = history.value;
  const index = position.value;
  return index === undefined ? undefined : (past.at(index) ?? past.moments[0]);
});

export const inHistory = computed(() => shownMoment.value !== undefined);

/** The moment at which the program stands now, once the history has it. */
export const presentMoment = computed((): Moment | undefined => {
  const known = recording.value ? undefined : activeSession.value;
  if (known?.session.phase !== 'paused') return undefined;
  // The history has a socket of its own, and may be ahead of the session as well as behind it.
  const shown = known.snapshot?.stop ?? 0;
  const found = live.value.past.moments.findLast(
    ({ sessionId, stop }) => sessionId === known.session.id && stop <= shown,
  );
  return found?.stop === shown ? found : undefined;
});

/** The shown moment in the shape of a session, which can do nothing. */
export const recordedSession = computed((): KnownSession | undefined => {
  const moment = shownMoment.value;
  if (!moment) return undefined;
  const { past } = history.peek();
  const { session, threads } = past.contextOf(moment);
  const before = past.before(moment);
  const fixed = { phase: 'paused', capabilities: {}, request: 'launch', noDebug: false, hex: false } as const;
  return {
    session: { ...session, ...fixed, threads, progress: [] },
    snapshot: past.snapshotOf(moment),
    previous: before && past.snapshotOf(before),
    showing: true,
    recorded: true,
  };
});

/** Shows a moment. The one at which the program stands, or `undefined`, is the present; in a recording, its end. */
export function goTo(index: number | undefined): void {
  const { moments } = history.peek().past;
  const [first = 0, last = 0] = [moments[0]?.index, moments.at(-1)?.index];
  if (recording.peek()) position.value = Math.max(first, Math.min(last, index ?? last));
  else if (index === undefined || index > last || index === presentMoment.peek()?.index) position.value = undefined;
  else position.value = Math.max(first, index);
}

/** Shows a recording from its first stop, or with `undefined` closes it. */
export function showRecording(opened: Recording | undefined): void {
  batch(() => {
    recording.value = opened;
    position.value = opened?.past.moments[0]?.index;
  });
}

function receive(update: HistoryUpdate): void {
  const old = live.peek().past;
  // After a lost link the same run begins again, and the user's place in it still holds.
  const sameRun = (): boolean => old.moments.some(({ sessionId }) => sessionId === update.moments[0]?.sessionId);
  const past = update.reset ? new Past() : old;
  past.apply(update);
  batch(() => {
    live.value = { past };
    if (update.reset && !sameRun() && !recording.peek()) position.value = undefined;
  });
}

export function forgetHistory(): void {
  batch(() => {
    live.value = { past: new Past() };
    position.value = undefined;
  });
}

/** Keeps a copy of the gateway's history, so that a move in it asks the gateway nothing. */
export function connectHistory(): void {
  keepOpen('history', connected, { onMessage: (text) => receive(JSON.parse(text)) });
}
