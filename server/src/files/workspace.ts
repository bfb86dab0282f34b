import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { lstat, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { Failure, systemCode } from '#shared/errors.ts';
import type { RootInfo } from '#shared/files/api.ts';
import type { FileProblem } from '#shared/launch/overview.ts';
import { JsoncFile } from '../config/jsonc.ts';
import { type Opened, openRoots, rootHolding } from './roots.ts';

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

function existingPath(path: string): string | undefined {
  try {
    return isAbsolute(path) ? realpathSync.native(path) : undefined;
  } catch {
    return undefined;
  }
}

/** The opened folders, and the rule for which paths may be read and written. */
export class Workspace {
  readonly roots: [RootInfo, ...RootInfo[]];
  /** The first root's path, from which relative paths are taken. */
  readonly root: string;
  /** The true path of the `.code-workspace` file, if one was opened. */
  readonly file: string | undefined;
  /** The folders that it lists and that aren't there. */
  readonly missing: FileProblem[];
  readonly id: string;
  /** When the editor last saved a file, by `performance.now()`. */
  savedAt = Number.NEGATIVE_INFINITY;
  /** Files elsewhere that a stack frame or a definition pointed to. */
  readonly #readable = new Set<string>();
  /** Files of settings, which may be written wherever they are. */
  readonly #adopted = new Set<string>();

  private constructor({ roots, file, missing }: Opened) {
    this.roots = roots;
    this.root = roots[0].path;
    this.file = file;
    this.missing = missing;
    if (file) this.#adopted.add(file);
    const folders = roots.map(({ path }) => path).sort();
    this.id = createHash('sha256')
      .update(file ?? folders.join('\0'))
      .digest('hex')
      .slice(0, 16);
  }

  /** Opens folders, or one `.code-workspace` file. */
  static async open(first: string, ...others: string[]): Promise<Workspace> {
    return new Workspace(await openRoots([first, ...others]));
  }

  /** The innermost root that holds a true path. */
  rootOf(path: string): RootInfo | undefined {
    return rootHolding(this.roots, path);
  }

  /** A path as it is shown: from its root, and among several roots with that root's name in front. */
  shown(path: string): string {
    const root = this.rootOf(path);
    if (!root) return path;
    const way = relative(root.path, path).replaceAll(sep, '/');
    return this.roots.length > 1 ? [root.name, way].filter(Boolean).join('/') : way;
  }

  /** Reads one of a root's settings files, such as `.vscode/launch.json`. */
  read(root: string, name: string): Promise<JsoncFile> {
    return JsoncFile.read(join(root, name), this.shown(join(root, name)));
  }

  /** Reads a part of the workspace file, as if it were a file of its own. */
  async readSection(section: 'settings' | 'launch' | 'tasks'): Promise<JsoncFile | undefined> {
    return this.file === undefined ? undefined : JsoncFile.read(this.file, this.shown(this.file), section);
  }

  /** Lets a file be read and written wherever it is, and gives its true path. It need not exist yet. */
  async adopt(path: string): Promise<string> {
    const real = (await resolveLinks(path)) ?? path;
    this.#adopted.add(real);
    return real;
  }

  /** A file's one path, with links resolved. A path with no file stays as it is. */
  truePath(path: string): string {
    return existingPath(path) ?? path;
  }

  /** Lets a file outside the workspace be read, and gives its `truePath`. */
  admit(path: string): string {
    const real = existingPath(path);
    if (real && !this.rootOf(real)) this.#readable.add(real);
    return real ?? path;
  }

  /** The true path of `path`, which is absolute or relative to the root. It must be inside the workspace. */
  async resolveInside(path: string): Promise<string> {
    const { real, inside } = await this.resolveReadable(path);
    if (!inside) throw new Failure('read-only', `${path} is outside the workspace, so it can only be read.`);
    return real;
  }

  /** As `resolveInside`, but admitted files pass too. */
  async resolveReadable(path: string): Promise<{ real: string; inside: boolean }> {
    const asked = resolve(this.root, path);
    const real = await resolveLinks(asked);
    if (real === undefined) throw new Failure('not-found', `${path} is a link that leads nowhere.`);
    const inside = this.rootOf(real) !== undefined || this.#adopted.has(real);
    if (inside || this.#readable.has(real)) return { real, inside };
    const outside = `${path} leads outside the workspace.`;
    if (!this.rootOf(asked)) throw new Failure('outside-workspace', outside);
    const folder = (await stat(real).catch(() => undefined))?.isDirectory() ? real : dirname(real);
    const where = this.file ? `under "folders" in ${basename(this.file)}` : 'on the command line';
    throw new Failure('outside-workspace', `${outside} To follow the link, add ${folder} as a root, ${where}.`);
  }
}
