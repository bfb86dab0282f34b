import { type FSWatcher, type Stats, watch } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isAtOrBelow } from '#shared/events.ts';
import { entryAt, sameEntry } from './identity.ts';

/** Watches single folders, without what is below them. Each one's ancestors are watched too, to see it go. */
export class FolderWatches {
  readonly #watches = new Map<string, { watcher: FSWatcher | undefined; entry: Stats }>();
  readonly #hear: (path: string, appeared: boolean) => void;
  readonly #fail: (error: unknown) => void;

  constructor(hear: (path: string, appeared: boolean) => void, fail: (error: unknown) => void) {
    this.#hear = hear;
    this.#fail = fail;
  }

  add(folder: string): void {
    if (this.#watches.has(folder)) return;
    if (dirname(folder) !== folder) this.add(dirname(folder));
    const entry = entryAt(folder);
    if (!entry?.isDirectory()) return;
    let watcher: FSWatcher | undefined;
    try {
      watcher = watch(folder, { persistent: false }, (type, name) => {
        // News of the folder itself comes under its own name, as if of a child.
        if (!name || (name === basename(folder) && !sameEntry(entry, entryAt(folder)))) return;
        this.#hear(join(folder, name), type === 'rename');
      }).on('error', () => this.#drop(folder));
    } catch (error) {
      this.#fail(error);
    }
    this.#watches.set(folder, { watcher, entry });
  }

  /** Ends the watches at and below `path` if their folder is no longer the one there. Tells whether it still is. */
  check(path: string, entry: Stats | undefined): boolean {
    const known = this.#watches.get(path);
    if (known && sameEntry(known.entry, entry)) return true;
    if (known) this.#drop(path);
    return false;
  }

  close(): void {
    for (const { watcher } of this.#watches.values()) watcher?.close();
    this.#watches.clear();
  }

  #drop(path: string): void {
    for (const [folder, { watcher }] of this.#watches) {
      if (!isAtOrBelow(path, folder)) continue;
      watcher?.close();
      this.#watches.delete(folder);
    }
  }
}
