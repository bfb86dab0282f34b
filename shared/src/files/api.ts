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

export const pathQuery = z.object({ path: z.string().regex(/^[^\0]*$/, 'must not hold a NUL character') });
