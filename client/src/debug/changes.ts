import { signal } from '@preact/signals';

/** Programs load modules by the hundred; panels fetch again once for a burst. */
const SETTLE_MS = 200;

/** Each counts up after the adapter's event of that name, so that a panel that reads it fetches again. */
export const changes = { module: signal(0), loadedSource: signal(0), memory: signal(0) };

const waiting = new Set<keyof typeof changes>();

export function noteChange(kind: keyof typeof changes): void {
  if (waiting.has(kind)) return;
  waiting.add(kind);
  setTimeout(() => {
    waiting.delete(kind);
    changes[kind].value++;
  }, SETTLE_MS);
}
