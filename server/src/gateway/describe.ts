import { createHash } from 'node:crypto';
import type { WorkspaceInfo } from '#shared/files/api.ts';
import type { Combined } from '../config/configuration.ts';
import type { Workspace } from '../files/workspace.ts';
import { packageVersion } from '../installation.ts';

/** What a page needs to know before anything else. */
export function describeWorkspace({ id, roots }: Workspace, configured: Combined): WorkspaceInfo {
  const { languages, servers } = configured.catalog;
  const each = [...configured.roots.values()].map(({ catalog }) => ({
    languages: [...catalog.languages],
    servers: [...catalog.servers],
  }));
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
    rootMarkers: [...new Set(each.flatMap((root) => root.servers.flatMap(([, entry]) => entry.rootMarkers ?? [])))],
    routing: createHash('sha256').update(JSON.stringify(each)).digest('hex').slice(0, 16),
  };
}
