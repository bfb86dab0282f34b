// Changes to files, with no questions asked. Paths are absolute; each rejects with a `Failure`, such as `exists`.
import type { FolderEntry, TrashEntry } from '#shared/files/api.ts';
import { api } from '../shell/api.ts';

export interface Placing {
  /** Sends whatever is in the way to the trash. */
  replace?: boolean;
}

async function place(operation: string, body: object): Promise<string> {
  return (await api<{ path: string }>(`files/${operation}`, {}, body, 'POST')).path;
}

/** Makes the folders above it too. Like the others, it gives the true path of the result. */
export function createEntry(path: string, kind: FolderEntry['kind'], placing: Placing = {}): Promise<string> {
  return place('create', { path, kind, ...placing });
}

/** Renames or moves. Tabs, drafts and breakpoints follow by the `moved` event. */
export function moveEntry(from: string, to: string, placing: Placing = {}): Promise<string> {
  return place('move', { from, to, ...placing });
}

/** If `to` is taken, the copy is named as in `a copy.txt`. */
export function copyEntry(from: string, to: string): Promise<string> {
  return place('copy', { from, to });
}

/** Unless it is `recursive`, a folder that holds anything is refused. */
export function trashEntry(path: string, recursive = true): Promise<TrashEntry> {
  return api('files/delete', {}, { path, recursive }, 'POST');
}

export async function eraseEntry(path: string): Promise<void> {
  await api('files/delete', {}, { path, permanently: true }, 'POST');
}

export function listTrash(): Promise<TrashEntry[]> {
  return api('files/trash');
}

export function restoreEntry(id: string, placing: Placing = {}): Promise<string> {
  return place('restore', { id, ...placing });
}

/** Those of the paths at which there is something. */
export function existingAmong(paths: string[]): Promise<string[]> {
  return api('files/existing', {}, { paths }, 'POST');
}
