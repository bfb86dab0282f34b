// Putting files and folders in place, whole or not at all, and never over something else.
import { randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import { access, cp, lstat, mkdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Failure, systemCode } from '#shared/errors.ts';

/** The passing name of a save, an upload or a copy, or a path below one. Neither the tree nor `changed` shows them. */
export const DRAFT_NAME = /(?:^|[\\/])\.stillpoint-[0-9a-f]+\.tmp(?:$|[\\/])/;

export function draftBeside(path: string): string {
  return join(dirname(path), `.stillpoint-${randomBytes(6).toString('hex')}.tmp`);
}

export async function makeFoldersAbove(path: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true }).catch((error: unknown) => {
    if (systemCode(error) !== 'EEXIST' && systemCode(error) !== 'ENOTDIR') throw error;
    throw new Failure('bad-request', `${basename(path)} cannot go in ${dirname(path)}, which is not a folder.`);
  });
}

/** Gives `work` a passing name beside `path`, and removes whatever is left under it. */
export async function withDraftBeside<T>(path: string, work: (draft: string) => Promise<T>): Promise<T> {
  const draft = draftBeside(path);
  try {
    return await work(draft);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/** `rename` replaces what it finds, so the name is claimed first, which fails if it is taken. */
export async function renameToFree(from: string, to: string): Promise<void> {
  const folder = (await lstat(from)).isDirectory();
  await (folder ? mkdir(to) : writeFile(to, '', { flag: 'wx' }));
  // Windows renames onto no folder, even an empty one.
  if (folder && process.platform === 'win32') await rmdir(to);
  try {
    await rename(from, to);
  } catch (error) {
    await (folder ? rmdir(to) : rm(to)).catch(() => {});
    throw error;
  }
}

/** Links are copied as links. */
export function copyToFree(from: string, to: string, preserveTimestamps = false): Promise<void> {
  return withDraftBeside(to, async (draft) => {
    await cp(from, draft, { recursive: true, verbatimSymlinks: true, preserveTimestamps });
    await renameToFree(draft, to);
  });
}

/** Works across file systems too, where `from` goes only once its copy is whole. `arrived` is called as soon as it is. */
export async function moveToFree(from: string, to: string, arrived = (): void => {}): Promise<void> {
  try {
    await renameToFree(from, to);
    arrived();
  } catch (error) {
    if (systemCode(error) !== 'EXDEV') throw error;
    await access(dirname(from), constants.W_OK);
    await copyToFree(from, to, true);
    arrived();
    await rm(from, { recursive: true });
  }
}
