import { signal } from '@preact/signals';
import type { TerminalEvent, TerminalRequest } from '#shared/terminal/messages.ts';
import { openSocket } from '../shell/api.ts';

/** A link that stalls gives no sign, so it is asked for one, and dropped if none has come by the next time. */
const PING_MS = 5000;
const RETRY_MS = 1000;

export const linked = signal(false);

let socket: WebSocket | undefined;
const listeners = new Set<(event: TerminalEvent) => void>();

/** Nothing is kept for a link that is down: keys typed blind must not arrive later. */
export function tell(request: TerminalRequest): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(request));
}

export function onTerminalEvent(listener: (event: TerminalEvent) => void): void {
  listeners.add(listener);
}

/** Keeps the terminal socket open for as long as the page lives. */
export function keepLinked(): void {
  const current = openSocket('terminal');
  socket = current;
  let heard = true;
  const heartbeat = setInterval(() => {
    if (!heard && current.bufferedAmount === 0) return lose();
    heard = false;
    tell({ type: 'ping' });
  }, PING_MS);

  function lose(): void {
    clearInterval(heartbeat);
    current.onmessage = current.onclose = null;
    current.close();
    linked.value = false;
    setTimeout(keepLinked, RETRY_MS);
  }

  current.onclose = lose;
  current.onmessage = ({ data }) => {
    heard = true;
    const event: TerminalEvent = JSON.parse(data);
    for (const listener of listeners) listener(event);
    // After the first message, which is the list.
    linked.value = true;
  };
}
