import type { Stats } from 'node:fs';
import { dirname } from 'node:path';
import { type FileChange, movedPath, type WorkspaceEvents } from '#shared/events.ts';
import { entryAt, sameEntry } from './identity.ts';

type Move = WorkspaceEvents['moved'];

interface Sighting {
  /** What was there at the last `refresh`. */
  told: Stats | undefined;
  /** The last that was seen there at all. */
  last: Stats | undefined;
  goneAt?: number;
}

/** On a busy machine, news of where a file went can come well after news that it went. */
const SOUGHT_MS = 5000;

/** Files and the folders above them, each as it was last seen, by which it is known again under another name. */
export class Tracked {
  readonly #seen = new Map<string, Sighting>();

  /** Call it again whenever the file may have been replaced, since it may be renamed right after. */
  add(path: string): void {
    if (dirname(path) === path) return;
    const [known, now] = [this.#seen.get(path), entryAt(path)];
    if (known) known.last = now ?? known.last;
    else this.#seen.set(path, { told: now, last: now });
    this.add(dirname(path));
  }

  has(path: string): boolean {
    return this.#seen.has(path);
  }

  paths(): string[] {
    return [...this.#seen.keys()];
  }

  /** Whether something has gone since the last `refresh`. */
  anyMissing(): boolean {
    return [...this.#seen].some(([path, { told }]) => told && !entryAt(path));
  }

  /** Finds what has gone among the entries that have appeared, a folder before what is in it. */
  findMove(appeared: Map<string, Stats>): Move | undefined {
    const sought = [...this.#seen].filter(
      ([path, { told, goneAt = -SOUGHT_MS }]) => (told || performance.now() - goneAt < SOUGHT_MS) && !entryAt(path),
    );
    for (const [from, { last }] of sought.sort(([a], [b]) => a.length - b.length)) {
      for (const [to, entry] of appeared) if (to !== from && sameEntry(last, entry)) return { from, to };
    }
    return undefined;
  }

  move(move: Move): void {
    for (const [path, sighting] of [...this.#seen]) {
      const to = movedPath(path, move);
      if (to === undefined) continue;
      this.#seen.delete(path);
      this.#seen.set(to, sighting);
    }
    this.add(dirname(move.to));
  }

  /** Looks at each again, and gives what has become of the files. */
  refresh(): FileChange[] {
    const changes: FileChange[] = [];
    for (const [path, sighting] of this.#seen) {
      const [{ told }, now] = [sighting, entryAt(path)];
      sighting.told = now;
      sighting.last = now ?? sighting.last;
      if (told && !now) sighting.goneAt = performance.now();
      if ((now ?? told)?.isDirectory() || (now?.ino === told?.ino && now?.ctimeMs === told?.ctimeMs)) continue;
      changes.push({ path, kind: now ? (told ? 'changed' : 'created') : 'deleted' });
    }
    return changes;
  }
}
