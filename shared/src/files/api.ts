// The bodies of the HTTP routes under `api/`. See `docs/protocol.md`.
import { z } from 'zod';

export interface LanguageInfo {
  /** The language id of LSP and of the editor. */
  id: string;
  name: string;
  extensions: string[];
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
}

export interface RootInfo {
  name: string;
  /** Absolute, with links resolved. */
  path: string;
}

export interface FolderEntry {
  name: string;
  kind: 'file' | 'folder';
}

export interface FileContent {
  /** Absolute, with links resolved: one path for one file. */
  path: string;
  text: string;
  /** A digest of the bytes on disk. Send it back when saving. */
  revision: string;
  /** Why it can't be edited, if it can't. */
  readOnly?: string | undefined;
}

export const saveRequest = z.object({
  text: z.string(),
  /** The revision that was edited. Without it, whatever is on disk is replaced. */
  revision: z.string().optional(),
});

export const pathQuery = z.object({ path: z.string().regex(/^[^\0]*$/, 'must not hold a NUL character') });
