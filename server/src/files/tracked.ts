import type { Stats } from 'node:fs';
import { dirname } from 'node:path';
import { type FileChange, movedPath, type WorkspaceEvents } from '#shared/events.ts';
import { entryAt, sameEntry } from './identity.ts';

type Move = WorkspaceEvents['moved'];

/** Files and the folders above them, each as it was last seen, by which it is known again under another name. */
export class Tracked {
  readonly #seen = new Map<string, Stats | undefined>();

  add(path: string): void {
    if (dirname(path) === path) return;
    if (!this.#seen.get(path)) this.#seen.set(path, entryAt(path));
    this.add(dirname(path));
  }

  has(path: string): boolean {
    return this.#seen.has(path);
  }

  paths(): string[] {
    return [...this.#seen.keys()];
  }

  /** Those that were there at the last `refresh` and now aren't, outermost first. */
  missing(): string[] {
    const gone = [...this.#seen].filter(([path, seen]) => seen && !entryAt(path));
    return gone.map(([path]) => path).sort((a, b) => a.length - b.length);
  }

  /** Finds what is missing among the entries that have appeared. */
  findMove(appeared: Map<string, Stats>): Move | undefined {
    for (const from of this.missing()) {
      const seen = this.#seen.get(from);
      for (const [to, entry] of appeared) if (to !== from && sameEntry(seen, entry)) return { from, to };
    }
    return undefined;
  }

  move(move: Move): void {
    for (const [path, seen] of [...this.#seen]) {
      const to = movedPath(path, move);
      if (to === undefined) continue;
      this.#seen.delete(path);
      this.#seen.set(to, seen);
    }
    this.add(dirname(move.to));
  }

  /** Looks at each again, and gives what has become of the files. */
  refresh(): FileChange[] {
    const changes: FileChange[] = [];
    for (const [path, seen] of this.#seen) {
      const now = entryAt(path);
      this.#seen.set(path, now);
      if ((now ?? seen)?.isDirectory() || (now?.ino === seen?.ino && now?.ctimeMs === seen?.ctimeMs)) continue;
      changes.push({ path, kind: now ? (seen ? 'changed' : 'created') : 'deleted' });
    }
    return changes;
  }
}
