import { effect } from '@preact/signals';
import type { WorkspaceEvent, WorkspaceEvents } from '#shared/events.ts';
import { linkState } from '../debug/socket.ts';
import { openSocket } from './api.ts';
import { attempt } from './commands.ts';

const RETRY_MS = 500;

const listeners = new Set<(message: WorkspaceEvent) => unknown>();

/** Gives the function that ends it. Whenever news may have been missed, every kind but `moved` is told. */
export function onEvent<E extends keyof WorkspaceEvents>(
  event: E,
  listener: (body: WorkspaceEvents[E]) => unknown,
): () => void {
  const hear = (message: WorkspaceEvent): unknown =>
    message.event === event && listener(message.body as WorkspaceEvents[E]);
  listeners.add(hear);
  return () => listeners.delete(hear);
}

function tell(message: WorkspaceEvent): void {
  for (const listener of [...listeners]) void attempt(() => listener(message));
}

/** Keeps the `events` socket open while the debug socket is, whose heartbeat finds a stalled link for both. */
export function connectEvents(): void {
  effect(() => {
    if (linkState.value !== 'connected') return undefined;
    let socket: WebSocket;
    let retry: number | undefined;
    const connect = (): void => {
      socket = openSocket('events');
      socket.onopen = () => {
        tell({ event: 'changed', body: { changes: [], incomplete: true } });
        tell({ event: 'git', body: {} });
        tell({ event: 'settings', body: {} });
      };
      socket.onmessage = ({ data }) => tell(JSON.parse(data));
      socket.onclose = () => {
        retry = setTimeout(connect, RETRY_MS);
      };
    };
    connect();
    return () => {
      clearTimeout(retry);
      socket.onopen = socket.onmessage = socket.onclose = null;
      socket.close();
    };
  });
}
