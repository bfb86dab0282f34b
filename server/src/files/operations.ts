import { createWriteStream } from 'node:fs';
import { chmod, lstat, mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Failure } from '#shared/errors.ts';
import type { FolderEntry, TrashEntry } from '#shared/files/api.ts';
import { limits } from '#shared/limits.ts';
import type { Context } from '../gateway/context.ts';
import { explained } from './explained.ts';
import { entryAt, sameEntry } from './identity.ts';
import { copyToFree, makeFoldersAbove, moveToFree, renameToFree, withDraftBeside } from './placing.ts';
import { isInside } from './roots.ts';
import type { Trash } from './trash.ts';

function taken(path: string): Failure {
  return new Failure('exists', `${basename(path)} already exists in ${basename(dirname(path))}.`);
}

export function checkUploadSize(path: string, size: number): void {
  if (size <= limits.uploadBytes) return;
  throw new Failure(
    'too-large',
    `${basename(path)} is over the ${limits.uploadBytes / 2 ** 20} MiB that an upload may have.`,
  );
}

/** `a.txt` if that is free, else `a copy.txt`, `a copy 2.txt` and so on. */
function freeName(path: string, folder: boolean): string {
  const extension = folder ? '' : extname(path);
  const stem = path.slice(0, path.length - extension.length);
  let name = path;
  for (let count = 1; entryAt(name); count++) name = `${stem} copy${count > 1 ? ` ${count}` : ''}${extension}`;
  return name;
}

/** Changes to the workspace's files. Each gives the path of what it made. */
export class Operations {
  readonly #context: Context;
  readonly #trash: Trash;

  constructor(context: Context, trash: Trash) {
    this.#context = context;
    this.#trash = trash;
  }

  /** The true path of an entry: links above it are resolved, but one that it is itself isn't. */
  async locate(path: string): Promise<string> {
    const { workspace } = this.#context;
    const absolute = resolve(workspace.root, path);
    if (workspace.roots.some((root) => root.path === absolute)) return absolute;
    return join(await workspace.resolveInside(dirname(absolute)), basename(absolute));
  }

  create(path: string, kind: FolderEntry['kind'], replace = false): Promise<string> {
    return explained(path, async () => {
      const at = await this.locate(path);
      await this.#fill(at, replace, () => (kind === 'folder' ? mkdir(at) : writeFile(at, '', { flag: 'wx' })));
      return at;
    });
  }

  async move(fromPath: string, toPath: string, replace = false): Promise<string> {
    const [from, to] = await Promise.all([this.locate(fromPath), this.locate(toPath)]);
    this.#spareRoots(from);
    const entry = await explained(fromPath, () => lstat(from));
    if (from === to) return to;
    if (isInside(from, to)) throw new Failure('bad-request', `${basename(from)} cannot be moved into itself.`);
    if (isInside(to, from))
      throw new Failure('bad-request', `${basename(from)} cannot replace a folder that holds it.`);
    const announce = (): void => this.#context.events.publish({ event: 'moved', body: { from, to } });
    await explained(toPath, async () => {
      // Where case doesn't count, the new name is taken by the file itself.
      const recased = sameEntry(entry, entryAt(to)) && !(await readdir(dirname(to))).includes(basename(to));
      if (recased) await rename(from, to).then(announce);
      else await this.#fill(to, replace, () => moveToFree(from, to, announce));
    });
    return to;
  }

  /** If the name is taken, the copy gets another. */
  async copy(fromPath: string, toPath: string): Promise<string> {
    const [from, wanted] = await Promise.all([this.locate(fromPath), this.locate(toPath)]);
    const entry = await explained(fromPath, () => lstat(from));
    const to = await this.locate(freeName(wanted, entry.isDirectory()));
    if (isInside(from, to)) throw new Failure('bad-request', `${basename(from)} cannot be copied into itself.`);
    await explained(toPath, () => this.#fill(to, false, () => copyToFree(from, to)));
    return to;
  }

  delete(path: string, { permanently = false, recursive = true }): Promise<TrashEntry | undefined> {
    return explained(path, async () => {
      const at = await this.locate(path);
      this.#spareRoots(at);
      if (!recursive && entryAt(at)?.isDirectory() && (await readdir(at)).length > 0)
        throw new Failure('wrong-state', `${basename(at)} is not empty, and the deletion is not recursive.`);
      return permanently ? rm(at, { recursive: true }).then(() => undefined) : this.#trash.put(at);
    });
  }

  async restore(id: string, replace = false): Promise<string> {
    const at = await this.locate((await this.#trash.find(id)).path);
    await explained(at, () => this.#fill(at, replace, () => this.#trash.take(id, at)));
    return at;
  }

  /** Nothing is replaced until the last byte has come. */
  upload(path: string, bytes: Readable, replace = false): Promise<string> {
    async function* bounded(): AsyncGenerator<Buffer> {
      let size = 0;
      // Left open on a failure, so that the answer can still be sent.
      for await (const chunk of bytes.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        size += chunk.length;
        checkUploadSize(path, size);
        yield chunk;
      }
    }
    return explained(path, async () => {
      const at = await this.locate(path);
      const before = entryAt(at);
      if (before && !replace) throw taken(at);
      this.#spareRoots(at);
      await makeFoldersAbove(at);
      await withDraftBeside(at, async (draft) => {
        await pipeline(bounded, createWriteStream(draft, { flags: 'wx' }));
        if (before?.isFile()) await chmod(draft, before.mode & 0o777);
        await this.#fill(at, replace, () => renameToFree(draft, at));
      });
      return at;
    });
  }

  #spareRoots(path: string): void {
    const root = this.#context.workspace.roots.find((one) => isInside(path, one.path));
    if (!root) return;
    throw new Failure(
      'bad-request',
      `${root.name} is a root of the workspace, so it cannot be moved, replaced or deleted.`,
    );
  }

  /** Makes room at `path` for `put`. What was there goes to the trash, and comes back if `put` fails. */
  async #fill(path: string, replace: boolean, put: () => Promise<unknown>): Promise<void> {
    let displaced: TrashEntry | undefined;
    if (entryAt(path)) {
      if (!replace) throw taken(path);
      this.#spareRoots(path);
      displaced = await this.#trash.put(path);
    }
    try {
      await makeFoldersAbove(path);
      await put();
    } catch (error) {
      if (displaced) await this.#trash.take(displaced.id, path).catch(() => {});
      throw error;
    }
  }
}
