import type { WorkspaceInfo } from '#shared/files/api.ts';
import type { Workspace } from '../files/workspace.ts';
import { packageVersion } from '../installation.ts';
import type { Catalog } from '../presets/catalog.ts';

/** What a page needs to know before anything else. */
export function describeWorkspace({ id, roots }: Workspace, { languages, servers }: Catalog): WorkspaceInfo {
  return {
    id,
    version: packageVersion(),
    roots,
    languages: [...languages].map(([id, { name = id, extensions, grammar, server, configurations }]) => ({
      id,
      name,
      extensions,
      grammar,
      server: server !== undefined && servers.has(server) ? server : undefined,
      debuggable: Boolean(configurations?.length),
    })),
    servers: Object.fromEntries([...servers].map(([id, { name = id }]) => [id, name])),
  };
}
