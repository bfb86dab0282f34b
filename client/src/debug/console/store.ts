import { signal } from '@preact/signals';
import type { GatewayEvents } from '#shared/debug/messages.ts';
import { ConsoleLines } from './lines.ts';

export const consoleLines = new ConsoleLines();
/** Changes whenever `consoleLines` does, which is too large to copy for each change. */
export const consoleVersion = signal(0);

export function receiveOutput({ entries, reset, dropped }: GatewayEvents['stillpoint/output']): void {
  if (reset) consoleLines.clear();
  consoleLines.append(entries);
  consoleLines.dropped ||= Boolean(dropped);
  consoleVersion.value++;
}
