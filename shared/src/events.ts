// What the `events` socket tells every page about the workspace. Paths are absolute, with links resolved.

export interface FileChange {
  path: string;
  kind: 'created' | 'changed' | 'deleted';
}

export interface WorkspaceEvents {
  /** With `incomplete`, changes were missed or too many to list, and anything may have changed. */
  changed: { changes: FileChange[]; incomplete?: boolean };
  /** A file or a folder has a new path. It comes before the `changed` that tells of the same. */
  moved: { from: string; to: string };
  /** A repository's branch, index or HEAD, or the status of its files, has changed. */
  git: Record<string, never>;
  settings: Record<string, never>;
  /** A tool has been installed, updated or removed, by this gateway or by another process. */
  tools: { id: string; installed: boolean };
  /** An install has begun, got further or ended. `api/tools` tells how. */
  installs: Record<string, never>;
  /** Something in the state directory could not be read or written. */
  warning: { message: string };
}

export type WorkspaceEvent = {
  [E in keyof WorkspaceEvents]: { event: E; body: WorkspaceEvents[E] };
}[keyof WorkspaceEvents];

/** Whether `path` is `folder` or inside it. */
export function isAtOrBelow(folder: string, path: string): boolean {
  const separator = folder.startsWith('/') ? '/' : '\\';
  return path === folder || path.startsWith(folder.endsWith(separator) ? folder : folder + separator);
}

/** Where a move has taken `path`, if it has. */
export function movedPath(path: string, { from, to }: WorkspaceEvents['moved']): string | undefined {
  return isAtOrBelow(from, path) ? to + path.slice(from.length) : undefined;
}
