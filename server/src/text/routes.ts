import type { FastifyInstance } from 'fastify';
import { saveRequest } from '#shared/files/content.ts';
import { validate } from '#shared/validate.ts';
import { pathOf } from '../files/routes.ts';
import type { Context } from '../gateway/context.ts';
import { readText, writeText } from './disk.ts';

export async function textRoutes(app: FastifyInstance, { workspace, watcher }: Context): Promise<void> {
  // Saves take turns, so that two of one revision can't both find the file unchanged.
  let lastSave: Promise<unknown> = Promise.resolve();

  app.get('/api/file', async (request) => {
    const content = await readText(workspace, pathOf(request));
    watcher.track(content.path);
    return content;
  });
  app.put('/api/file', async (request) => {
    const path = pathOf(request);
    const { text, revision } = validate(saveRequest, request.body, 'The request');
    const saved = lastSave.then(() => writeText(workspace, path, text, revision));
    lastSave = saved.catch(() => {});
    return { revision: await saved };
  });
}
