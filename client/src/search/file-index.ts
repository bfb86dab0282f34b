// The page's copy of the list of files. Matching runs on it here, so that a key costs no round trip.
import { signal } from '@preact/signals';
import { messageOf } from '#shared/errors.ts';
import type { FilesChange, FilesHead, FilesLine } from '#shared/search/api.ts';
import { call } from '../shell/api.ts';
import { workspace } from '../shell/workspace.ts';
import { type Entry, entryOf } from './entry.ts';
import { linesOf, nextTask } from './lines.ts';

export interface FileIndex {
  entries: Entry[];
  version?: string;
  limited?: boolean;
  /** Why it may be out of date. */
  problem?: string | undefined;
}

export const fileIndex = signal<FileIndex>({ entries: [] });
/** The latest update, and one that waits for it. */
let latest = Promise.resolve();
let waiting: Promise<void> | undefined;

export function entryIn(root: number, way: string): Entry {
  const { roots } = workspace();
  return entryOf(root, way, roots.length > 1 ? `${roots[root]?.name}/` : '');
}

function applied(entries: Entry[], { root, added = [], removed }: FilesChange): Entry[] {
  for (const way of added) entries.push(entryIn(root, way));
  if (!removed) return entries;
  const gone = new Set(removed);
  return entries.filter((entry) => entry.root !== root || !gone.has(entry.way));
}

async function fetchChanges(): Promise<void> {
  const before = fileIndex.peek();
  let head: FilesHead | undefined;
  let entries: Entry[] = [];
  for await (const line of linesOf<FilesLine>(await call('search/files', { have: before.version }))) {
    if ('version' in line) {
      head = line;
      if (!line.whole) entries = [...before.entries];
    } else {
      entries = applied(entries, line);
      await nextTask();
    }
  }
  if (head && (head.version !== before.version || before.problem))
    fileIndex.value = { entries, version: head.version, limited: head.limited };
}

/** Resolves when the list is as new as this call. */
export function updateIndex(): Promise<void> {
  waiting ??= latest.then(() => {
    waiting = undefined;
    return fetchChanges().catch((error: unknown) => {
      fileIndex.value = { ...fileIndex.peek(), problem: messageOf(error) };
    });
  });
  latest = waiting;
  return waiting;
}
