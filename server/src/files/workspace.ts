import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { lstat, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { Failure, systemCode } from '#shared/errors.ts';
import type { RootInfo } from '#shared/files/api.ts';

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

async function rootAt(folder: string): Promise<RootInfo> {
  const found = await stat(folder).catch(() => undefined);
  if (!found?.isDirectory()) throw new Failure('not-found', `There is no folder at ${resolve(folder)}.`);
  const path = await realpath(folder);
  return { name: basename(path) || path, path };
}

/** The opened folders, and the rule for which paths may be read and written. */
export class Workspace {
  readonly roots: [RootInfo, ...RootInfo[]];
  /** The first root's path, from which relative paths are taken. */
  readonly root: string;
  readonly id: string;
  /** When the editor last saved a file, by `performance.now()`. */
  savedAt = Number.NEGATIVE_INFINITY;
  /** Files elsewhere that a stack frame or a definition pointed to. */
  readonly #readable = new Set<string>();

  private constructor(roots: [RootInfo, ...RootInfo[]]) {
    this.roots = roots;
    this.root = roots[0].path;
    this.id = createHash('sha256')
      .update(roots.map(({ path }) => path).join('\0'))
      .digest('hex')
      .slice(0, 16);
  }

  static async open(first: string, ...others: string[]): Promise<Workspace> {
    return new Workspace([await rootAt(first), ...(await Promise.all(others.map(rootAt)))]);
  }

  /** The innermost root that holds a true path. */
  rootOf(path: string): RootInfo | undefined {
    return this.roots.filter((root) => isInside(root.path, path)).sort((a, b) => b.path.length - a.path.length)[0];
  }

  /** Lets a file outside the workspace be read, and gives its one true path. A path with no file stays as it is. */
  admit(path: string): string {
    if (!isAbsolute(path)) return path;
    try {
      const real = realpathSync.native(path);
      if (!this.rootOf(real)) this.#readable.add(real);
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
    const inside = this.rootOf(real) !== undefined;
    if (!inside && !this.#readable.has(real))
      throw new Failure('outside-workspace', `${path} leads outside the workspace.`);
    return { real, inside };
  }
}
