// From what the user named to the roots of a workspace.
import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { RootInfo } from '#shared/files/api.ts';
import type { FileProblem } from '#shared/launch/overview.ts';
import { isWorkspaceFile } from '#shared/launch/paths.ts';
import { failureAt } from '../config/jsonc.ts';
import { listedFolders } from '../config/workspace-file.ts';

export interface Opened {
  roots: [RootInfo, ...RootInfo[]];
  /** The true path of the `.code-workspace` file. */
  file?: string | undefined;
  /** Its folders that were left out. */
  missing: FileProblem[];
}

interface Folder {
  path: string;
  name?: string | undefined;
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The innermost root that holds a true path. */
export function rootHolding(roots: RootInfo[], path: string): RootInfo | undefined {
  return roots.filter((root) => isInside(root.path, path)).sort((a, b) => b.path.length - a.path.length)[0];
}

/** A root's name is the first part of a shown path, so a slash in it gives way to a character that looks the same. */
function asName(text: string): string {
  return text.replaceAll('/', '\u2215');
}

/** The root that a configuration means by a name: its own, or failing that its folder's. */
export function rootNamed(roots: RootInfo[], name: string): RootInfo | undefined {
  return roots.find((root) => root.name === asName(name)) ?? roots.find(({ path }) => basename(path) === name);
}

export function noRootNamed(roots: RootInfo[], name: string): string {
  return `There is no root named "${name}". The workspace has ${roots.map((root) => `"${root.name}"`).join(', ')}.`;
}

/** Leaves out repeats, and tells equal names apart by the folder above, then by a number. */
export function nameRoots(folders: Folder[]): RootInfo[] {
  const distinct = folders.filter(({ path }, index) => folders.findIndex((other) => other.path === path) === index);
  const plain = ({ path, name }: Folder): string => asName(name?.trim() || basename(path) || path);
  const taken = new Set<string>();
  return distinct.map((folder) => {
    const above = basename(dirname(folder.path));
    const shared = distinct.some((other) => other !== folder && plain(other) === plain(folder));
    const wanted = shared && above ? `${plain(folder)} (${above})` : plain(folder);
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted} ${count}`;
    taken.add(name);
    return { name, path: folder.path };
  });
}

async function folderAt(path: string | undefined): Promise<string | undefined> {
  const found = path === undefined ? undefined : await stat(path).catch(() => undefined);
  return path !== undefined && found?.isDirectory() ? realpath(path) : undefined;
}

async function openFile(path: string): Promise<Opened> {
  const file = await realpath(path).catch(() => undefined);
  if (!file) throw new Failure('not-found', `There is no workspace file at ${resolve(path)}.`);
  const folders: Folder[] = [];
  const missing: FileProblem[] = [];
  for (const listed of await listedFolders(file)) {
    const real = await folderAt(listed.path);
    if (real) folders.push({ path: real, name: listed.name });
    else missing.push(listed.missing);
  }
  const [first, ...others] = nameRoots(folders);
  if (first) return { roots: [first, ...others], file, missing };
  throw new Failure('not-found', `None of the folders of ${file} is there.`, {
    detail: missing.map((problem) => failureAt(problem).message).join('\n'),
  });
}

/** `paths` are folders, or one workspace file. */
export async function openRoots(paths: string[]): Promise<Opened> {
  const folders: Folder[] = [];
  for (const path of paths) {
    const real = await folderAt(path);
    if (real) folders.push({ path: real });
    else if (!isWorkspaceFile(path)) throw new Failure('not-found', `There is no folder at ${resolve(path)}.`);
    else if (paths.length === 1) return openFile(path);
    else throw new Failure('bad-request', `Name ${path} alone, and list the other folders in it.`);
  }
  return { roots: nameRoots(folders) as Opened['roots'], missing: [] };
}
