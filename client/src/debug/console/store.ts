import { computed, signal } from '@preact/signals';
import type { GatewayEvents } from '#shared/debug/messages.ts';
import { ConsoleLines, visibleLines } from './lines.ts';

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

export const shownLines = computed(() => ({
  version: consoleVersion.value,
  lines: visibleLines(consoleLines.lines, consoleFilter.value, toggledGroups.value),
}));
