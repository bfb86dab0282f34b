// The places visited, for going back and forward.
import { signal } from '@preact/signals';
import { movedPath } from '#shared/events.ts';
import { onEvent } from '../shell/events.ts';
import { openFile, type Position, showTab, tabAt, tabs } from './tabs.ts';

export interface Place extends Position {
  path: string;
  group: number;
  /** Its source has no file, so it can't be opened again once its tab has closed. */
  detached?: boolean | undefined;
}

/** A move of fewer lines is a stroll, and replaces the latest place. */
const NEAR_LINES = 10;
const MOST_PLACES = 100;

const trail = signal<{ places: Place[]; at: number }>({ places: [], at: -1 });

/** `jump` tells that the user asked for this place, so that even a near one is worth coming back from. */
export function visit(where: Omit<Place, 'detached'>, jump: boolean): void {
  const place = { ...where, detached: tabs.peek().find(({ path }) => path === where.path)?.detached };
  const { places, at } = trail.peek();
  const last = places[at];
  if (last?.path === place.path && Math.abs(last.line - place.line) < (jump ? 1 : NEAR_LINES)) {
    places[at] = place;
    return;
  }
  const kept = [...places.slice(0, at + 1), place].slice(-MOST_PLACES);
  trail.value = { places: kept, at: kept.length - 1 };
}

/** Keeps places on their lines when an edit that ended on line `after` has added or removed some. */
export function shiftPlaces(path: string, after: number, lines: number): void {
  for (const place of trail.peek().places) if (place.path === path && place.line > after) place.line += lines;
}

function indexToward(step: 1 | -1): number | undefined {
  const { places, at } = trail.value;
  const reachable = ({ path, detached }: Place): boolean => !detached || tabAt(path) !== undefined;
  const index =
    step > 0
      ? places.findIndex((place, index) => index > at && reachable(place))
      : places.findLastIndex((place, index) => index < at && reachable(place));
  return index < 0 ? undefined : index;
}

export function canTravel(step: 1 | -1): boolean {
  return indexToward(step) !== undefined;
}

export async function travel(step: 1 | -1): Promise<void> {
  const { places } = trail.peek();
  const at = indexToward(step) ?? -1;
  const place = places[at];
  if (!place) return;
  trail.value = { places, at };
  if (place.detached) showTab(place.path, { ...place, focus: true });
  else await openFile(place.path, { ...place, focus: true });
}

onEvent('moved', (move) => {
  for (const place of trail.peek().places) place.path = movedPath(place.path, move) ?? place.path;
});
