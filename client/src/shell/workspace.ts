import { signal } from '@preact/signals';
import type { LanguageInfo, RootInfo, WorkspaceInfo } from '#shared/files/api.ts';
import { languageAmong } from '#shared/files/languages.ts';
import { separatorOf } from '../files/paths.ts';
import { hosting } from '../hosted/hosting.ts';
import { api } from './api.ts';
import { embedded } from './embedded.ts';

const loaded = signal<WorkspaceInfo | undefined>(undefined);

/** Call it again to take in languages and servers that have been defined since. */
export async function loadWorkspace(): Promise<void> {
  const info = await api<WorkspaceInfo>('workspace');
  if (JSON.stringify(info) !== JSON.stringify(loaded.peek())) loaded.value = info;
  if (embedded) return;
  document.title = `${hosting?.workspace.name ?? info.roots.map(({ name }) => name).join(', ')} · Stillpoint`;
}

/** For a page that shows files before it has a gateway. */
export function assumeWorkspace(info: WorkspaceInfo): void {
  loaded.value = info;
}

/** Available once the page has started. */
export function workspace(): WorkspaceInfo {
  if (!loaded.value) throw new Error('The workspace has not been loaded.');
  return loaded.value;
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf(separatorOf(path))) + 1);
}

function prefixOf({ path }: RootInfo): string {
  return path.endsWith(separatorOf(path)) ? path : path + separatorOf(path);
}

/** The innermost root that holds a path. */
export function rootOf(path: string): RootInfo | undefined {
  const holding = workspace().roots.filter((root) => path === root.path || path.startsWith(prefixOf(root)));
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
  const { roots } = workspace();
  const separator = separatorOf(roots[0].path);
  if (path.startsWith('/') || (separator !== '/' && /^([a-z]:|\\)\\/i.test(path))) return path;
  const named = roots.length > 1 ? roots.find(({ name }) => `${path}/`.startsWith(`${name}/`)) : undefined;
  const [root, way] = named ? [named, path.slice(named.name.length + 1)] : [roots[0], path];
  return way ? prefixOf(root) + way.replaceAll('/', separator) : root.path;
}

/** The path of a `file:` URI of Monaco's. Its own `fsPath` suits the browser's system, which may not be the gateway's. */
export function pathOfUri({ path, authority }: { path: string; authority: string }): string {
  if (separatorOf(workspace().roots[0].path) === '/') return path;
  const whole = authority ? `//${authority}${path}` : path.replace(/^\/([a-z]:)/i, (_, drive) => drive.toUpperCase());
  return whole.replaceAll('/', '\\');
}

export function languageOf(path: string): LanguageInfo | undefined {
  return languageAmong(workspace().languages, path);
}
