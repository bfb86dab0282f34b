import { computed, signal } from '@preact/signals';
import type { GatewayEvents } from '#shared/debug/messages.ts';
import { recording, shownMoment } from '../../history/store.ts';
import { ConsoleLines, linesAt, visibleLines } from './lines.ts';

export const consoleLines = new ConsoleLines();
/** Changes whenever `consoleLines` does, which is too large to copy for each change. */
export const consoleVersion = signal(0);

export function receiveOutput({ entries, reset, dropped }: GatewayEvents['stillpoint/output']): void {
  if (reset) consoleLines.clear();
  consoleLines.append(entries);
  consoleLines.dropped ||= Boolean(dropped);
  consoleVersion.value++;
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
