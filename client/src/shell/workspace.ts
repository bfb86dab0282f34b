import { signal } from '@preact/signals';
import type { LanguageInfo, WorkspaceInfo } from '#shared/files/api.ts';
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

function rootPrefix(): string {
  const { path } = workspace().roots[0];
  const separator = path.startsWith('/') ? '/' : '\\';
  return path.endsWith(separator) ? path : path + separator;
}

/** A path as it is shown: from the root if it is inside it. */
export function relativePath(path: string): string {
  return path.startsWith(rootPrefix()) ? path.slice(rootPrefix().length) : path;
}

export function absolutePath(path: string): string {
  return /^(\/|[a-z]:\\)/i.test(path) ? path : rootPrefix() + path;
}

export function languageOf(path: string): LanguageInfo | undefined {
  const name = path.toLowerCase();
  return workspace().languages.findLast(({ extensions }) => extensions.some((extension) => name.endsWith(extension)));
}
