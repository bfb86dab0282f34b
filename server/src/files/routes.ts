import { basename } from 'node:path';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { pathQuery, saveRequest, type WorkspaceInfo } from '#shared/files/api.ts';
import { validate } from '#shared/validate.ts';
import type { Configuration } from '../config/configuration.ts';
import { packageVersion } from '../installation.ts';
import type { Catalog } from '../presets/catalog.ts';
import { listFolder, readText, writeText } from './disk.ts';
import type { Workspace } from './workspace.ts';

function pathOf(request: FastifyRequest): string {
  return validate(pathQuery, request.query, 'The query').path;
}

function describe({ id, root }: Workspace, { languages, servers }: Catalog): WorkspaceInfo {
  return {
    id,
    version: packageVersion(),
    roots: [{ name: basename(root) || root, path: root }],
    languages: [...languages].map(([id, { name = id, extensions, server, configurations }]) => ({
      id,
      name,
      extensions,
      server: server !== undefined && servers.has(server) ? server : undefined,
      debuggable: Boolean(configurations?.length),
    })),
    servers: Object.fromEntries([...servers].map(([id, { name = id }]) => [id, name])),
  };
}

export function fileRoutes(app: FastifyInstance, workspace: Workspace, configuration: Configuration): void {
  // Saves take turns, so that two of one revision can't both find the file unchanged.
  let lastSave: Promise<unknown> = Promise.resolve();

  app.get('/api/workspace', async () => describe(workspace, (await configuration.load()).catalog));
  app.get('/api/folder', (request) => listFolder(workspace, pathOf(request)));
  app.get('/api/file', (request) => readText(workspace, pathOf(request)));
  app.put('/api/file', async (request) => {
    const path = pathOf(request);
    const { text, revision } = validate(saveRequest, request.body, 'The request');
    const saved = lastSave.then(() => writeText(workspace, path, text, revision));
    lastSave = saved.catch(() => {});
    return { revision: await saved };
  });
}
