import { lstatSync, type Stats } from 'node:fs';

/** What is at `path` itself, even a link, if anything can be seen there. */
export function entryAt(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Whether two entries are one file. A deleted file's inode is used again at once, so its number alone won't do. */
export function sameEntry(a: Stats | undefined, b: Stats | undefined): boolean {
  if (!a || !b || a.ino !== b.ino || a.dev !== b.dev) return false;
  if (a.birthtimeMs > 0 && a.birthtimeMs === b.birthtimeMs) return true;
  return a.mtimeMs === b.mtimeMs && a.size === b.size;
}
