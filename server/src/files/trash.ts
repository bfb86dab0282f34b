import { randomUUID } from 'node:crypto';
import { lstat, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { Failure } from '#shared/errors.ts';
import type { TrashEntry } from '#shared/files/api.ts';
import { limits } from '#shared/limits.ts';
import { storing } from '../state/storing.ts';
import { entryAt } from './identity.ts';
import { moveToFree } from './placing.ts';
import { isInside } from './roots.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

/** Raise the version when an older release could not read it, and keep a sample of each in `server/test/samples`. */
const recordSchema = z.object({
  version: z.literal(1),
  path: z.string(),
  kind: z.enum(['file', 'folder']),
  deletedAt: z.number(),
});

/** Deleted files and folders. Each is `ID/item`, with `ID/record.json` beside it. */
export class Trash {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  async put(path: string): Promise<TrashEntry> {
    if (isInside(path, this.folder))
      throw new Failure('bad-request', `${path} holds the trash, so it cannot go there.`);
    const kind = (await lstat(path)).isDirectory() ? 'folder' : 'file';
    const record = { path, kind, deletedAt: Date.now() } as const;
    const id = randomUUID();
    try {
      await storing(this.folder, async () => {
        await mkdir(join(this.folder, id), { recursive: true, mode: 0o700 });
        // The record comes first, so that no crash leaves an item that can't be found.
        await writeFile(join(this.folder, id, 'record.json'), JSON.stringify({ version: 1, ...record }));
      });
      await moveToFree(path, this.#item(id));
    } catch (error) {
      if (!entryAt(this.#item(id))) await this.#erase(id).catch(() => {});
      throw error;
    }
    return { id, ...record };
  }

  /** Newest first. */
  async list(): Promise<TrashEntry[]> {
    const entries = await this.#entries();
    return entries.filter(({ id }) => entryAt(this.#item(id))).sort((a, b) => b.deletedAt - a.deletedAt);
  }

  async find(id: string): Promise<TrashEntry> {
    const entry = await this.#read(id);
    if (!entry || !entryAt(this.#item(id))) throw new Failure('not-found', 'That is no longer in the trash.');
    return entry;
  }

  async take(id: string, to: string): Promise<void> {
    await moveToFree(this.#item(id), to);
    await this.#erase(id);
  }

  /** Erases what has been kept long enough. What it can't read may be a later release's, and stays. */
  async expire(): Promise<void> {
    for (const { id, deletedAt } of await this.#entries()) {
      if (Date.now() - deletedAt > limits.trashDays * DAY_MS) await this.#erase(id);
    }
  }

  #item(id: string): string {
    return join(this.folder, id, 'item');
  }

  #erase(id: string): Promise<void> {
    return rm(join(this.folder, id), { recursive: true, force: true });
  }

  async #entries(): Promise<TrashEntry[]> {
    const entries: TrashEntry[] = [];
    for (const id of await readdir(this.folder).catch(() => [])) {
      const entry = await this.#read(id);
      if (entry) entries.push(entry);
    }
    return entries;
  }

  async #read(id: string): Promise<TrashEntry | undefined> {
    try {
      const text = await readFile(join(this.folder, id, 'record.json'), 'utf8');
      const { path, kind, deletedAt } = recordSchema.parse(JSON.parse(text));
      return { id, path, kind, deletedAt };
    } catch {
      return undefined;
    }
  }
}
