import type { Dirent } from 'node:fs';
import { readdir, readlink, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { FolderEntry } from '#shared/files/api.ts';
import { DRAFT_NAME } from './placing.ts';

const HIDDEN = new Set(['.git', '.DS_Store', '__pycache__']);
const byName = new Intl.Collator('en', { numeric: true }).compare;

async function linkEntry(folder: string, { name }: Dirent): Promise<FolderEntry> {
  const path = join(folder, name);
  const [link, real, target] = await Promise.all([
    readlink(path).catch(() => ''),
    realpath(path).catch(() => undefined),
    stat(path).catch(() => undefined),
  ]);
  return { name, kind: target?.isDirectory() ? 'folder' : 'file', link, real };
}

/** Folders come first, and numbers in names count as numbers. */
export async function listFolder(real: string): Promise<FolderEntry[]> {
  const entries: FolderEntry[] = [];
  const links: Promise<FolderEntry>[] = [];
  for (const found of await readdir(real, { withFileTypes: true })) {
    if (HIDDEN.has(found.name) || DRAFT_NAME.test(found.name)) continue;
    if (found.isSymbolicLink()) links.push(linkEntry(real, found));
    else entries.push({ name: found.name, kind: found.isDirectory() ? 'folder' : 'file' });
  }
  return entries
    .concat(await Promise.all(links))
    .sort((a, b) => (a.kind === b.kind ? byName(a.name, b.name) : a.kind === 'folder' ? -1 : 1));
}
