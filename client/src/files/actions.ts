// The operations as the user meets them: with questions, notices and Undo.

import { signal } from '@preact/signals';
import { problemOf } from '#shared/errors.ts';
import type { TrashEntry } from '#shared/files/api.ts';
import { limits } from '#shared/limits.ts';
import { pick } from '../search/pick.ts';
import { addressOf, api } from '../shell/api.ts';
import { ask } from '../shell/dialog.tsx';
import { notify } from '../shell/notices.ts';
import { baseName, relativePath } from '../shell/workspace.ts';
import { moveForUser } from './moving.ts';
import { type FileNode, revealLater } from './nodes.ts';
import { copyEntry, eraseEntry, listTrash, type Placing, restoreEntry, trashEntry } from './operations.ts';
import { childOf } from './paths.ts';

/** What has been cut or copied in the tree. */
export const held = signal<{ paths: ReadonlySet<string>; cut: boolean } | undefined>(undefined);

/** Asks before it replaces anything. Gives `undefined` if the user declines. */
async function placeAsking(path: string, place: (placing: Placing) => Promise<string>): Promise<string | undefined> {
  try {
    return await place({});
  } catch (error) {
    const { code, message } = problemOf(error);
    if (code !== 'exists') throw error;
    const text = `${message} If you replace it, it goes to the trash.`;
    return (await ask({ title: `Replace ${baseName(path)}?`, text, choices: ['Replace'] })) && place({ replace: true });
  }
}

export async function transfer(paths: Iterable<string>, folder: FileNode, how: 'move' | 'copy'): Promise<void> {
  const reveal = revealLater();
  for (const from of paths) {
    // A folder that is pasted onto itself is duplicated.
    const onItself = from === folder.path;
    const to = onItself ? from : childOf(folder.way, baseName(from));
    const placed = await (how === 'copy'
      ? copyEntry(from, to)
      : placeAsking(to, (placing) => moveForUser(from, to, placing)));
    if (placed) reveal(onItself ? placed : childOf(folder.way, baseName(placed)), folder.root);
  }
}

export async function paste(folder: FileNode): Promise<void> {
  const { paths = [], cut = false } = held.peek() ?? {};
  if (cut) held.value = undefined;
  await transfer(paths, folder, cut ? 'move' : 'copy');
}

export async function duplicate(nodes: FileNode[]): Promise<void> {
  const reveal = revealLater();
  for (const { path } of nodes) reveal(await copyEntry(path, path));
}

async function restore(entries: TrashEntry[]): Promise<void> {
  const reveal = revealLater();
  for (const { id, path } of entries) {
    const restored = await placeAsking(path, (placing) => restoreEntry(id, placing));
    if (restored) reveal(restored);
  }
}

async function trashOrErase(path: string): Promise<TrashEntry[]> {
  try {
    return [await trashEntry(path)];
  } catch (error) {
    // Deleting is how one makes room, so a full disk mustn't prevent it.
    if (problemOf(error).code !== 'disk-full') throw error;
    const text = 'The disk has no room to keep it in the trash. This cannot be undone.';
    if (await ask({ title: `Delete ${baseName(path)} for good?`, text, choices: ['Delete'] })) await eraseEntry(path);
    return [];
  }
}

export async function remove(nodes: FileNode[]): Promise<void> {
  const trashed: TrashEntry[] = [];
  try {
    for (const { path } of nodes) trashed.push(...(await trashOrErase(path)));
  } finally {
    const [first, second] = trashed;
    if (first) {
      const message = `Moved ${second ? `${trashed.length} items` : baseName(first.path)} to the trash.`;
      notify({ topic: 'trash', informs: true, message, actions: [{ title: 'Undo', run: () => restore(trashed) }] });
    }
  }
}

export async function restoreDeleted(): Promise<void> {
  const items = (await listTrash()).map((entry) => ({
    entry,
    label: relativePath(entry.path) + (entry.kind === 'folder' ? '/' : ''),
    detail: new Date(entry.deletedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }),
  }));
  const empty = `Nothing has been deleted in the last ${limits.trashDays} days.`;
  const picked = await pick({ placeholder: 'Choose what to restore', items, ...(items.length === 0 && { empty }) });
  if (picked) await restore([picked.entry]);
}

export async function download(path: string): Promise<void> {
  const { name } = await api<{ name: string }>('files/downloadable', { path });
  Object.assign(document.createElement('a'), { href: addressOf('files/download', { path }), download: name }).click();
}
