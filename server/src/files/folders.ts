import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { FolderEntry } from '#shared/files/api.ts';
import { explained } from './explained.ts';
import type { Workspace } from './workspace.ts';

const HIDDEN = new Set(['.git', '.DS_Store', '__pycache__']);
const byName = new Intl.Collator('en', { numeric: true }).compare;

export function listFolder(workspace: Workspace, path: string): Promise<FolderEntry[]> {
  return explained(path, async () => {
    const real = await workspace.resolveInside(path);
    const found = (await readdir(real, { withFileTypes: true })).filter(({ name }) => !HIDDEN.has(name));
    const entries = await Promise.all(
      found.map(async (entry): Promise<FolderEntry> => {
        const target = entry.isSymbolicLink() ? await stat(join(real, entry.name)).catch(() => entry) : entry;
        return { name: entry.name, kind: target.isDirectory() ? 'folder' : 'file' };
      }),
    );
    return entries.sort((a, b) => b.kind.localeCompare(a.kind) || byName(a.name, b.name));
  });
}
