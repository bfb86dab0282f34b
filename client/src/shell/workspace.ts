import { signal } from '@preact/signals';
import { isAtOrBelow } from '#shared/events.ts';
import type { LanguageInfo, RootInfo, WorkspaceInfo } from '#shared/files/api.ts';
import { api } from './api.ts';

const loaded = signal<WorkspaceInfo | undefined>(undefined);

/** Call it again to take in languages and servers that have been defined since. */
export async function loadWorkspace(): Promise<void> {
  const info = await api<WorkspaceInfo>('workspace');
  if (JSON.stringify(info) !== JSON.stringify(loaded.peek())) loaded.value = info;
  document.title = `${info.roots[0].name} · Stillpoint`;
}

/** Available once the page has started. */
export function workspace(): WorkspaceInfo {
  if (!loaded.value) throw new Error('The workspace has not been loaded.');
  return loaded.value;
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

function prefixOf({ path }: RootInfo): string {
  const separator = path.startsWith('/') ? '/' : '\\';
  return path.endsWith(separator) ? path : path + separator;
}

/** The innermost root that holds a path. */
export function rootOf(path: string): RootInfo | undefined {
  const holding = workspace().roots.filter((root) => isAtOrBelow(root.path, path));
  return holding.sort((a, b) => b.path.length - a.path.length)[0];
}

/** A path as it is shown: from its root, and among several roots with that root's name in front. */
export function relativePath(path: string): string {
  const root = rootOf(path);
  if (!root) return path;
  const way = path.slice(prefixOf(root).length);
  return workspace().roots.length > 1 ? [root.name, way].filter(Boolean).join('/') : way;
}

/** Undoes `relativePath`. A path that begins with no root's name is taken from the first root. */
export function absolutePath(path: string): string {
  if (/^(\/|[a-z]:\\)/i.test(path)) return path;
  const { roots } = workspace();
  const named = roots.length > 1 && roots.find(({ name }) => path.startsWith(`${name}/`));
  return named ? prefixOf(named) + path.slice(named.name.length + 1) : prefixOf(roots[0]) + path;
}

export function languageOf(path: string): LanguageInfo | undefined {
  const name = path.toLowerCase();
  return workspace().languages.findLast(({ extensions }) => extensions.some((extension) => name.endsWith(extension)));
}
