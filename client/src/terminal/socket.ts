import { signal } from '@preact/signals';
import type { TerminalEvent, TerminalRequest } from '#shared/terminal/messages.ts';
import { connected } from '../shell/link.ts';
import { keepOpen, type Socket } from '../shell/socket.ts';

export const linked = signal(false);

let socket: Socket | undefined;
const listeners = new Set<(event: TerminalEvent) => void>();

/** Nothing is kept for a link that is down: keys typed blind must not arrive later. */
export function tell(request: TerminalRequest): void {
  socket?.send(JSON.stringify(request));
}

export function onTerminalEvent(listener: (event: TerminalEvent) => void): void {
  listeners.add(listener);
}

/** Keeps the terminal socket open for as long as the page lives. */
export function keepLinked(): void {
  socket = keepOpen('terminal', connected, {
    onMessage(text) {
      const event: TerminalEvent = JSON.parse(text);
      for (const listener of listeners) listener(event);
      // After the first message, which is the list.
      linked.value = true;
    },
    onLost() {
      linked.value = false;
    },
  });
}
