import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { lstat, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { Failure, systemCode } from '#shared/errors.ts';

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Resolves links in a path whose last parts may not exist yet. Gives `undefined` for a link that leads nowhere. */
async function resolveLinks(path: string): Promise<string | undefined> {
  try {
    return await realpath(path);
  } catch (error) {
    if (systemCode(error) === 'ELOOP' || (await lstat(path).catch(() => undefined))) return undefined;
    const parent = dirname(path) === path ? undefined : await resolveLinks(dirname(path));
    return parent && join(parent, basename(path));
  }
}

/** The opened folder, and the rule for which paths may be read and written. */
export class Workspace {
  /** Absolute, with links resolved. */
  readonly root: string;
  readonly id: string;
  /** When the editor last saved a file, by `performance.now()`. */
  savedAt = Number.NEGATIVE_INFINITY;
  /** Files elsewhere that a stack frame or a definition pointed to. */
  readonly #readable = new Set<string>();

  private constructor(root: string) {
    this.root = root;
    this.id = createHash('sha256').update(root).digest('hex').slice(0, 16);
  }

  static async open(folder: string): Promise<Workspace> {
    const found = await stat(folder).catch(() => undefined);
    if (!found?.isDirectory()) throw new Failure('not-found', `There is no folder at ${resolve(folder)}.`);
    return new Workspace(await realpath(folder));
  }

  /** Lets a file outside the workspace be read, and gives its one true path. A path with no file stays as it is. */
  admit(path: string): string {
    if (!isAbsolute(path)) return path;
    try {
      const real = realpathSync.native(path);
      if (!isInside(this.root, real)) this.#readable.add(real);
      return real;
    } catch {
      return path;
    }
  }

  /** The true path of `path`, which is absolute or relative to the root. It must be inside the workspace. */
  async resolveInside(path: string): Promise<string> {
    const { real, inside } = await this.resolveReadable(path);
    if (!inside) throw new Failure('read-only', `${path} is outside the workspace, so it can only be read.`);
    return real;
  }

  /** As `resolveInside`, but admitted files pass too. */
  async resolveReadable(path: string): Promise<{ real: string; inside: boolean }> {
    const real = await resolveLinks(resolve(this.root, path));
    if (real === undefined) throw new Failure('not-found', `${path} is a link that leads nowhere.`);
    const inside = isInside(this.root, real);
    if (!inside && !this.#readable.has(real))
      throw new Failure('outside-workspace', `${path} leads outside the workspace.`);
    return { real, inside };
  }
}
