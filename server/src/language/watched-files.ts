import { relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { z } from 'zod';
import { type FileChange, isAtOrBelow } from '#shared/events.ts';
import { globPattern } from '../files/globs.ts';

const base = z.union([z.string(), z.object({ uri: z.string() }).transform(({ uri }) => uri)]);
const watcherSchema = z.object({
  globPattern: z.union([z.string(), z.object({ baseUri: base, pattern: z.string() })]),
  kind: z.int().nullish(),
});
const optionsSchema = z.object({ watchers: z.array(z.unknown()) });

/** Each kind's `FileChangeType`, and its bit in a `WatchKind`. */
const TYPES = { created: 1, changed: 2, deleted: 3 };
const BITS = { created: 1, changed: 2, deleted: 4 };

type Test = (change: FileChange) => boolean;

function testOf(written: unknown, root: string, folder: string): Test[] {
  try {
    const { globPattern: glob, kind } = watcherSchema.parse(written);
    const plain = typeof glob === 'string';
    const from = plain ? folder : fileURLToPath(glob.baseUri);
    const expression = new RegExp(`^${globPattern(plain ? glob : glob.pattern)}$`, 's');
    const fits = (path: string): boolean =>
      (isAtOrBelow(from, path) && expression.test(relative(from, path).replaceAll(sep, '/'))) ||
      // Another root's files are its own server's business.
      (plain && isAtOrBelow(root, path) && expression.test(path));
    return [
      (change) =>
        ((kind ?? 7) & BITS[change.kind]) !== 0 &&
        // When a folder is moved away, nothing is heard of the files in it.
        (fits(change.path) || (change.kind === 'deleted' && isAtOrBelow(from, change.path) && mayBeFolder(change))),
    ];
  } catch {
    // One that can't be read spoils no other.
    return [];
  }
}

function mayBeFolder({ path }: FileChange): boolean {
  return !/\.[^./\\]*$/.test(path);
}

/** The globs that a server has registered for `workspace/didChangeWatchedFiles`. */
export class WatchedFiles {
  readonly #tests = new Map<string, Test[]>();
  readonly #root: string;
  readonly #folder: string;

  constructor(root: string, folder: string) {
    this.#root = root;
    this.#folder = folder;
  }

  register(id: string, options: unknown): void {
    const watchers = optionsSchema.safeParse(options).data?.watchers ?? [];
    this.#tests.set(
      id,
      watchers.flatMap((watcher) => testOf(watcher, this.#root, this.#folder)),
    );
  }

  unregister(id: string): void {
    this.#tests.delete(id);
  }

  eventsOf(changes: FileChange[]): { uri: string; type: number }[] {
    const tests = [...this.#tests.values()].flat();
    return changes
      .filter((change) => tests.some((test) => test(change)))
      .map(({ path, kind }) => ({ uri: pathToFileURL(path).href, type: TYPES[kind] }));
  }
}
