// What moves this page: the program's stops, another person, or nothing but its own user.
import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { stackOf } from '#shared/debug/snapshot.ts';
import type { Action, Place } from '#shared/sharing.ts';
import { revealFrame, tabPathOf } from '../debug/sources.ts';
import { chooseFrame, type ShownStop, shownStop } from '../debug/stop.ts';
import { activeTab, cursor, openFile } from '../editor/tabs.ts';
import { goTo, history, inHistory, presentMoment, recording, shownMoment } from '../history/store.ts';
import { inCompany, noteAction, ownId, people } from './people.ts';

/** A number is a person's id. */
export const following = signal<'program' | 'nobody' | number>('program');
export const leader = computed(() => people.value.find(({ id }) => id === following.value));

export const ownPlace = computed((): Place => {
  // A recording is this page's alone.
  if (recording.value) return {};
  const stop = shownStop.value;
  const tab = activeTab.value;
  const index = stop?.frame ? stackOf(stop.snapshot.answers, stop.threadId).frames.indexOf(stop.frame) : -1;
  return {
    moment: shownMoment.value?.index,
    ...(stop &&
      index >= 0 && {
        frame: { sessionId: stop.session.id, stop: stop.snapshot.stop, threadId: stop.threadId, index },
      }),
    ...(tab && !tab.detached && { path: tab.path, line: cursor.value.line }),
  };
});

/** Whether the user has pressed anything since the page was last moved for them. */
let touched = false;
/** The moment to stay at once someone else's step has left it. */
const staying = signal<number | undefined>(undefined);
let stayedAt: number | undefined;
let wasRecorded = false;

export function follow(whom: 'program' | 'nobody' | number): void {
  touched = false;
  batch(() => {
    following.value = whom;
    staying.value = undefined;
    if (whom === 'program') goTo(undefined);
  });
  const stop = shownStop.peek();
  if (whom === 'program' && stop?.frame) revealFrame(stop.session.id, stop.frame);
}

/** Whether the editor should go to a stop that has come on screen. */
export function goesTo(stop: ShownStop): boolean {
  const returned = wasRecorded && touched;
  const stayed = stayedAt === shownMoment.peek()?.index;
  wasRecorded = stop.recorded;
  if (stop.recorded) stayedAt = undefined;
  if (following.peek() !== 'nobody') return true;
  return stop.recorded ? !stayed : returned;
}

function isAway(): boolean {
  const stop = shownStop.peek();
  if (inHistory.peek()) return true;
  if (!stop?.frame) return false;
  return !stop.innermost || activeTab.peek()?.path !== tabPathOf(stop.session.id, stop.frame.source);
}

export function receiveAction(action: Action): void {
  noteAction(action);
  const mine = action.by.id === ownId.peek();
  if (mine && (action.moves || action.did.includes('started'))) following.value = 'program';
  if (!action.moves) return;
  if (!mine && following.peek() === 'program' && touched && isAway()) following.value = 'nobody';
  if (following.peek() === 'nobody' && !inHistory.peek()) staying.value = presentMoment.peek()?.index;
  touched = false;
}

function show({ moment, frame, path, line }: Place): void {
  touched = false;
  batch(() => {
    goTo(moment);
    if (frame) chooseFrame(frame);
  });
  if (path !== undefined) void openFile(path, { line });
}

const roughly = ({ moment, frame, path }: Place): string => `${moment} ${frame?.threadId} ${frame?.index} ${path}`;

export function startFollowing(): void {
  const touch = (): void => {
    touched = true;
  };
  for (const type of ['pointerdown', 'keydown']) addEventListener(type, touch, { capture: true });

  // As text, so that nothing moves when only someone else has. The leader's moment may not have arrived here yet.
  const lead = computed(() => {
    const place = recording.value ? undefined : leader.value?.place;
    const arrived = place?.moment === undefined || history.value.past.at(place.moment) !== undefined;
    return place && arrived ? JSON.stringify(place) : undefined;
  });
  lead.subscribe((text) => text && show(JSON.parse(text)));

  computed(() => roughly(ownPlace.value)).subscribe((here) => {
    const there = leader.peek()?.place;
    if (there && touched && here !== roughly(there)) following.value = 'nobody';
  });
  effect(() => {
    const gone = typeof following.value === 'number' && !leader.value;
    if (gone || !inCompany.value) following.value = 'program';
  });
  effect(() => {
    const index = staying.value;
    if (index === undefined || presentMoment.value?.index === index) return;
    staying.value = undefined;
    stayedAt = index;
    untracked(() => goTo(index));
  });
}
