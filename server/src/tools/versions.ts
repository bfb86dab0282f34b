// Which versions on a shelf are still running. That is told by files that name a process, so a killed one holds nothing.
import { writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { liveClaims, ownerLives } from '../state/claims.ts';
import { BUILD, type Shelf } from './shelf.ts';

/** Gives the path of the version in use, and keeps its files for as long as this process, and so its children, live. */
export function borrow(shelf: Shelf): string | undefined {
  for (let working = shelf.working(); working; working = shelf.working()) {
    try {
      writeFileSync(shelf.path(`use.${process.pid}.${working.folder}`), '');
    } catch {
      // A shelf that can't be written can't be swept either.
    }
    if (shelf.record()?.folder === working.folder) return working.path;
  }
  return undefined;
}

/** Deletes the versions that nothing uses, and whatever killed processes left. The caller has claimed the shelf. */
export async function sweep(shelf: Shelf): Promise<void> {
  const names = shelf.names();
  const record = shelf.record();
  // A record that can't be read may name any of them.
  if (!record && names.includes('installed.json')) return;
  const uses = names.filter((name) => name.startsWith('use.') && ownerLives(name));
  const kept = [record?.folder, ...uses, ...uses.map((name) => name.split('.')[2]), ...liveClaims(shelf)];
  const ours = (name: string): boolean => BUILD.test(name) || /^(use|claim|cancel)\.|\.(json|log)\.\d+$/.test(name);
  const debris = names.filter((name) => ours(name) && !kept.includes(name));
  // What can't be deleted now is tried again next time.
  await Promise.allSettled(debris.map((name) => rm(shelf.path(name), { recursive: true, force: true, maxRetries: 2 })));
}
