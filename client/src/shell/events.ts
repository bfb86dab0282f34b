import type { WorkspaceEvent, WorkspaceEvents } from '#shared/events.ts';
import { attempt } from './commands.ts';
import { connected } from './link.ts';
import { notify } from './notices.ts';
import { keepOpen } from './socket.ts';

const listeners = new Set<(message: WorkspaceEvent) => unknown>();

/** Gives the function that ends it. Whenever news may have been missed, `changed`, `git` and `settings` are told. */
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

export function connectEvents(): void {
  onEvent('warning', ({ message }) => notify({ topic: message, message }));
  keepOpen('events', connected, {
    onOpen() {
      tell({ event: 'changed', body: { changes: [], incomplete: true } });
      tell({ event: 'git', body: {} });
      tell({ event: 'settings', body: {} });
    },
    onMessage: (text) => tell(JSON.parse(text)),
  });
}
