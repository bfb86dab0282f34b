import type { Stats } from 'node:fs';
import { type FileHandle, mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { draftBeside } from '../files/placing.ts';
import { writePrivate } from './stored.ts';

/** The folder takes no new file, the owner can't be given, or the file is a mount point. */
const CANNOT_REPLACE = new Set(['EACCES', 'EPERM', 'EROFS', 'EBUSY', 'EXDEV', 'EINVAL']);

export interface Write {
  path: string;
  bytes: Buffer;
  /** What the file holds, if there is one. */
  original: Buffer | undefined;
  /** Where the original waits while a file is written in place. */
  originalsDir: string;
  /** Runs at the last moment, and throws if the write must not be made. */
  check(): Promise<void>;
}

async function swap({ path, bytes, check }: Write, found?: Stats): Promise<void> {
  const temporary = draftBeside(path);
  const file = await open(temporary, 'wx', found ? 0o600 : 0o666);
  try {
    try {
      const made = await file.stat();
      if (found && (made.uid !== found.uid || made.gid !== found.gid)) await file.chown(found.uid, found.gid);
      await file.writeFile(bytes);
      // Last, since a write or a change of owner clears the set-user-id bit.
      if (found) await file.chmod(found.mode & 0o7777);
      await file.sync();
    } finally {
      await file.close();
    }
    await check();
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

async function writeRange(file: FileHandle, bytes: Buffer, start: number, end: number): Promise<void> {
  for (let at = start; at < end; ) at += (await file.write(bytes, at, end - at, at)).bytesWritten;
}

async function overwrite({ path, bytes, originalsDir, check }: Write, original: Buffer): Promise<void> {
  const copy = join(originalsDir, `${Date.now()}-${basename(path).slice(-60)}`);
  const shared = Math.min(original.length, bytes.length);
  const file = await open(path, 'r+');
  let whole = true;
  try {
    await writePrivate(copy, original);
    await check();
    let begun = false;
    try {
      // Growing comes first, so that a full disk is met before any old byte is touched.
      await writeRange(file, bytes, shared, bytes.length);
      await file.sync();
      begun = true;
      await writeRange(file, bytes, 0, shared);
      await file.truncate(bytes.length);
      await file.sync();
    } catch (error) {
      try {
        await file.truncate(original.length);
        if (begun) await writeRange(file, original, 0, original.length);
      } catch {
        whole = false;
        throw new Failure('internal', `${path} was written in part (${messageOf(error)}). Its original is at ${copy}.`);
      }
      throw error;
    }
  } finally {
    await file.close();
    if (whole) await rm(copy, { force: true });
  }
}

/** Gives a file new bytes, or leaves it as it was. Its mode, its owner and its links stay. */
export async function replaceFile(write: Write): Promise<void> {
  if (!write.original) {
    await mkdir(dirname(write.path), { recursive: true });
    return swap(write);
  }
  const found = await stat(write.path);
  // A new file would be parted from the other hard links.
  if (found.nlink > 1) return overwrite(write, write.original);
  try {
    await swap(write, found);
  } catch (error) {
    if (!CANNOT_REPLACE.has(systemCode(error) ?? '')) throw error;
    await overwrite(write, write.original);
  }
}
