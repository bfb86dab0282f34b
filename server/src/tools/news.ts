import { unwatchFile, watchFile } from 'node:fs';
import type { Events } from '../gateway/events.ts';
import { Shelf, stampIn } from './shelf.ts';

/** One `stat` each time. Unlike a watch, it works before the folder exists, and on any file system. */
const POLL_MS = 300;

/** Publishes what any process does to the tools in a state directory. `look` does so at once. */
export function publishNews(stateDir: string, events: Events): { look(): void; stop(): void } {
  const read = (): Map<string, string | undefined> =>
    new Map(Shelf.all(stateDir).map((shelf) => [shelf.name, shelf.record()?.folder]));
  let known = read();
  const look = (): void => {
    const before = known;
    known = read();
    for (const name of new Set([...before.keys(), ...known.keys()])) {
      if (before.get(name) === known.get(name)) continue;
      events.publish({ event: 'tools', body: { id: name.replace(/@.*/, ''), installed: !!known.get(name) } });
    }
    events.publish({ event: 'installs', body: {} });
  };
  // The first call tells only that there is no such file yet.
  const listener = ({ mtimeMs }: { mtimeMs: number }): void => void (mtimeMs > 0 && look());
  watchFile(stampIn(stateDir), { interval: POLL_MS, persistent: false }, listener);
  return { look, stop: () => unwatchFile(stampIn(stateDir), listener) };
}
