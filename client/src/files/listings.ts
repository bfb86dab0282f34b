import { signal } from '@preact/signals';
import { problemOf } from '#shared/errors.ts';
import type { WorkspaceEvents } from '#shared/events.ts';
import type { FolderEntry } from '#shared/files/api.ts';
import { call } from '../shell/api.ts';
import { sleep } from '../shell/sleep.ts';
import { foldersAbove, parentOf } from './paths.ts';

/** A folder's entries, or why there are none. */
export type Listing = FolderEntry[] | string;

/** By the folder's true path. A listing that is read again and is the same stays the same array. */
export const listings = signal<ReadonlyMap<string, Listing>>(new Map());

/** The folders that the tree shows, each with the answer that it last got. */
const followed = new Map<string, { answer?: string; stale?: boolean; busy?: boolean }>();

async function list(folder: string): Promise<void> {
  const state = followed.get(folder);
  if (!state) return;
  state.stale = true;
  if (state.busy) return;
  state.busy = true;
  while (state.stale && followed.get(folder) === state) {
    state.stale = false;
    const began = performance.now();
    let listing: Listing | undefined;
    try {
      const answer = await (await call('folder', { path: folder })).text();
      if (answer !== state.answer) listing = JSON.parse(answer);
      state.answer = answer;
    } catch (error) {
      // A lost link leaves what is known, and everything is read again when it is back.
      const { code, message } = problemOf(error);
      if (code !== 'disconnected') listing = state.answer = message;
    }
    if (listing && followed.get(folder) === state) listings.value = new Map(listings.peek()).set(folder, listing);
    // A huge folder that keeps changing mustn't take all of the gateway's time.
    if (state.stale) await sleep(2 * (performance.now() - began));
  }
  state.busy = false;
}

/** Reads these folders and keeps them fresh, and forgets all others. */
export function followFolders(folders: ReadonlySet<string>): void {
  const gone = [...followed.keys()].filter((folder) => !folders.has(folder));
  for (const folder of gone) followed.delete(folder);
  for (const folder of folders) {
    if (followed.has(folder)) continue;
    followed.set(folder, {});
    void list(folder);
  }
  if (gone.length > 0) listings.value = new Map([...listings.peek()].filter(([folder]) => folders.has(folder)));
}

export function refreshListings({ changes, incomplete }: WorkspaceEvents['changed']): void {
  const paths = new Set(changes.filter(({ kind }) => kind !== 'changed').map(({ path }) => path));
  const parents = new Set([...paths].map(parentOf));
  for (const folder of followed.keys()) {
    const replaced = [folder, ...foldersAbove(folder)].some((path) => paths.has(path));
    if (incomplete || replaced || parents.has(folder)) void list(folder);
  }
}
