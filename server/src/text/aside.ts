// Texts that lost a conflict. They are kept for as long as deleted files are.
import { randomBytes } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { movedPath, type WorkspaceEvents } from '#shared/events.ts';
import { limits } from '#shared/limits.ts';
import { type Aside, asideSchema } from '#shared/text/drafts.ts';
import { namesIn, writePrivate } from './stored.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

function fileOf(ownDir: string, id: string): string {
  return join(ownDir, 'aside', `${id}.json`);
}

export async function readAside(ownDir: string, id: string): Promise<Aside | undefined> {
  try {
    return { ...asideSchema.parse(JSON.parse(await readFile(fileOf(ownDir, id), 'utf8'))), id };
  } catch {
    return undefined;
  }
}

async function* everyAside(ownDir: string): AsyncGenerator<Aside> {
  for (const name of await namesIn(join(ownDir, 'aside'), '.json')) {
    const aside = await readAside(ownDir, name.slice(0, -'.json'.length));
    if (aside) yield aside;
  }
}

/** The newest first, without their texts. */
export async function listAside(ownDir: string): Promise<Omit<Aside, 'text'>[]> {
  const all: Omit<Aside, 'text'>[] = [];
  for await (const { text: _, ...rest } of everyAside(ownDir)) all.push(rest);
  return all.sort((a, b) => b.at - a.at);
}

export async function setAside(ownDir: string, what: Pick<Aside, 'path' | 'text' | 'title'>): Promise<{ id: string }> {
  for (const { id, at } of await listAside(ownDir))
    if (at < Date.now() - limits.trashDays * DAY_MS) await rm(fileOf(ownDir, id), { force: true });
  const aside: Aside = { version: 1, id: randomBytes(8).toString('hex'), at: Date.now(), ...what };
  await writePrivate(fileOf(ownDir, aside.id), JSON.stringify(aside));
  return { id: aside.id };
}

export async function moveAside(ownDir: string, move: WorkspaceEvents['moved']): Promise<void> {
  for await (const aside of everyAside(ownDir)) {
    const path = movedPath(aside.path, move);
    if (path) await writePrivate(fileOf(ownDir, aside.id), JSON.stringify({ ...aside, path }));
  }
}
