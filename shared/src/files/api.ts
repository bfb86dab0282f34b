// The bodies of the HTTP routes under `api/`. See `docs/api.md`.
import { z } from 'zod';

export interface LanguageInfo {
  /** The language id of LSP and of the editor. */
  id: string;
  name: string;
  extensions: string[];
  grammar?: string | undefined;
  /** The id of its language server. */
  server?: string | undefined;
  /** Whether a file of this language can be started with no configuration. */
  debuggable: boolean;
}

export interface WorkspaceInfo {
  /** Stands for this workspace in the browser's storage. */
  id: string;
  version: string;
  roots: [RootInfo, ...RootInfo[]];
  languages: LanguageInfo[];
  /** The language servers' names, by id. */
  servers: Record<string, string>;
  /** The names of files whose coming and going may give a file another server. */
  rootMarkers: string[];
  /** Differs after any change to a root's languages or servers. */
  routing: string;
}

export interface RootInfo {
  name: string;
  /** Absolute, with links resolved. */
  path: string;
}

export interface FolderEntry {
  name: string;
  /** For a link, the kind of what it leads to. */
  kind: 'file' | 'folder';
  /** What a symbolic link holds. */
  link?: string;
  /** The true path that a link leads to, if it leads anywhere. */
  real?: string | undefined;
}

export interface FileFacts {
  path: string;
  size: number;
  /** Such as "PNG image". */
  kind: string;
  /** Whether a browser can show it. */
  image: boolean;
  /** Differs after any change. */
  stamp: string;
}

export interface TrashEntry {
  id: string;
  /** Where it was. */
  path: string;
  kind: FolderEntry['kind'];
  /** In milliseconds since 1970. */
  deletedAt: number;
}

const path = z.string().regex(/^[^\0]*$/, 'must not hold a NUL character');
/** Whatever is in the way goes to the trash. Without this, the answer is `exists`. */
const replace = z.boolean().optional();

export const pathQuery = z.object({ path });
export const uploadQuery = z.object({ path, replace: z.stringbool().optional() });
export const createRequest = z.object({ path, kind: z.enum(['file', 'folder']), replace });
export const moveRequest = z.object({ from: path, to: path, replace });
export const copyRequest = z.object({ from: path, to: path });
export const deleteRequest = z.object({ path, permanently: z.boolean().optional(), recursive: z.boolean().optional() });
export const restoreRequest = z.object({ id: z.uuid(), replace });
export const existingRequest = z.object({ paths: z.array(path) });
