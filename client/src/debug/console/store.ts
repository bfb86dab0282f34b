import { computed, signal } from '@preact/signals';
import type { GatewayEvents } from '#shared/debug/messages.ts';
import { recording, shownMoment } from '../../history/store.ts';
import { ConsoleLines, linesAt, visibleLines } from './lines.ts';

export const consoleLines = new ConsoleLines();
/** Changes soon after `consoleLines` does, which is too large to copy for each change. */
export const consoleVersion = signal(0);

/** A console with less than this is cheap to draw at every change. */
const SMALL = { lines: 2000, characters: 100_000 };
const FRAME_MS = 16;
/** A large one leaves the page this many times as long as a drawing took, or a stop would queue behind a flood. */
const REST_FACTOR = 4;
const LONGEST_REST_MS = 1000;
let resting: { owed: boolean } | undefined;

function redraw(): void {
  const small = consoleLines.lines.length < SMALL.lines && consoleLines.characters < SMALL.characters;
  if (resting && !small) {
    resting.owed = true;
    return;
  }
  const began = performance.now();
  consoleVersion.value++;
  if (small) return;
  const rest = { owed: false };
  resting = rest;
  const wake = (): void => {
    resting = undefined;
    if (rest.owed) redraw();
  };
  // This timer is late by as long as the drawing takes.
  setTimeout(() => setTimeout(wake, Math.min(LONGEST_REST_MS, REST_FACTOR * (performance.now() - began))), FRAME_MS);
}

export function receiveOutput({ entries, reset, dropped }: GatewayEvents['stillpoint/output']): void {
  if (reset) consoleLines.clear();
  consoleLines.append(entries);
  consoleLines.dropped ||= Boolean(dropped);
  redraw();
}

export const consoleFilter = signal('');
/** The groups and logged values that the user has opened or closed, by their first line's id. */
export const toggledGroups = signal<ReadonlySet<number>>(new Set());

export function toggleGroup(id: number): void {
  const next = new Set(toggledGroups.peek());
  toggledGroups.value = next.delete(id) ? next : next.add(id);
}

export const shownLines = computed(() => {
  const all = (recording.value?.console ?? consoleLines).lines;
  const moment = shownMoment.value;
  // What a program printed after its last stop would otherwise never show in a recording.
  const whole = !moment || (recording.value && moment === recording.value.past.moments.at(-1));
  const lines = whole ? all : linesAt(all, moment.index);
  return {
    version: consoleVersion.value,
    count: lines.length,
    lines: visibleLines(lines, consoleFilter.value, toggledGroups.value),
  };
});
