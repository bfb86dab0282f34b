import { createReadStream, type Stats } from 'node:fs';
import { lstat, readdir, readlink } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Failure } from '#shared/errors.ts';

/** The format counts entries in 16 bits and bytes in 32. The rest of the 4 GiB is left for headers. */
const MOST_ENTRIES = 0xffff;
const MOST_GIB = 3.75;
/** The dates that the format can hold. */
const EARLIEST = Date.UTC(1980, 0, 2);
const LATEST = Date.UTC(2099, 0, 1);
const UNIX = 3;

export interface Member {
  path: string;
  name: string;
  entry: Stats;
}

/** A folder and all that is in it. Links aren't followed, and pipes and sockets are left out. */
export async function membersOf(folder: string): Promise<Member[]> {
  const members = [{ path: folder, name: basename(folder) || 'root', entry: await lstat(folder) }];
  let bytes = 0;
  for (const parent of members) {
    if (!parent.entry.isDirectory()) continue;
    for (const name of await readdir(parent.path)) {
      const path = join(parent.path, name);
      const entry = await lstat(path);
      if (!entry.isFile() && !entry.isDirectory() && !entry.isSymbolicLink()) continue;
      bytes += entry.size;
      if (members.push({ path, name: `${parent.name}/${name}`, entry }) <= MOST_ENTRIES && bytes <= MOST_GIB * 2 ** 30)
        continue;
      throw new Failure(
        'too-large',
        `${basename(folder)} is too large for a zip file, which holds ${MOST_ENTRIES} entries and ${MOST_GIB} GiB.`,
      );
    }
  }
  return members;
}

/** Reads only as fast as the result is taken. */
export async function* zipOf(members: Member[]): AsyncGenerator<Uint8Array> {
  const { Zip, ZipDeflate, ZipPassThrough } = await import('fflate');
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const { path, name, entry } of members) {
    const member = entry.isFile()
      ? new ZipDeflate(name, { level: 3 })
      : new ZipPassThrough(entry.isDirectory() ? `${name}/` : name);
    member.os = UNIX;
    member.attrs = entry.mode << 16;
    member.mtime = Math.min(LATEST, Math.max(EARLIEST, entry.mtimeMs));
    zip.add(member);
    for await (const chunk of entry.isFile() ? (createReadStream(path) as AsyncIterable<Buffer>) : []) {
      member.push(chunk);
      yield* ready.splice(0);
    }
    member.push(entry.isSymbolicLink() ? await readlink(path, 'buffer') : new Uint8Array(), true);
    yield* ready.splice(0);
  }
  zip.end();
  yield* ready;
}
