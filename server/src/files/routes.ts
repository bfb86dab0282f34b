import { join } from 'node:path';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { messageOf } from '#shared/errors.ts';
import {
  copyRequest,
  createRequest,
  deleteRequest,
  existingRequest,
  moveRequest,
  pathQuery,
  restoreRequest,
  uploadQuery,
} from '#shared/files/api.ts';
import { validate } from '#shared/validate.ts';
import type { Context } from '../gateway/context.ts';
import { type Download, downloadOf, sendDownload } from './download.ts';
import { explained } from './explained.ts';
import { factsOf } from './facts.ts';
import { listFolder } from './folders.ts';
import { entryAt } from './identity.ts';
import { checkUploadSize, Operations } from './operations.ts';
import { Trash } from './trash.ts';

export function pathOf(request: FastifyRequest): string {
  return validate(pathQuery, request.query, 'The query').path;
}

function readingRoutes(app: FastifyInstance, { workspace, watcher }: Context): void {
  const download = (path: string): Promise<Download> =>
    explained(path, async () => downloadOf((await workspace.resolveReadable(path)).real));

  app.get('/api/folder', (request) => {
    const path = pathOf(request);
    return explained(path, async () => {
      const real = await workspace.resolveInside(path);
      watcher.follow(real);
      return listFolder(real);
    });
  });
  app.get('/api/files/facts', (request) => {
    const path = pathOf(request);
    return explained(path, async () => {
      const facts = await factsOf((await workspace.resolveReadable(path)).real);
      watcher.track(facts.path);
      return facts;
    });
  });
  app.get('/api/files/download', async (request, reply) => sendDownload(reply, await download(pathOf(request))));
  // A page can't see why a browser's download failed, so it asks first.
  app.get('/api/files/downloadable', async (request) => {
    const { name, bytes } = await download(pathOf(request));
    bytes.destroy();
    return { name };
  });
}

export async function fileRoutes(app: FastifyInstance, context: Context): Promise<void> {
  const trash = new Trash(join(context.ownDir, 'trash'));
  const operations = new Operations(context, trash);
  const expire = (): void => {
    trash.expire().catch((error: unknown) => context.warn(`The trash could not be emptied: ${messageOf(error)}`));
  };
  const post = <T>(name: string, schema: z.ZodType<T>, act: (body: T) => Promise<object>): void => {
    app.post(`/api/files/${name}`, (request) => act(validate(schema, request.body, 'The request')));
  };
  context.watcher.exclude(trash.folder);
  expire();
  const daily = setInterval(expire, 24 * 60 * 60 * 1000).unref();
  app.addHook('onClose', async () => clearInterval(daily));

  readingRoutes(app, context);
  post('create', createRequest, async ({ path, kind, replace }) => ({
    path: await operations.create(path, kind, replace),
  }));
  post('move', moveRequest, async ({ from, to, replace }) => ({ path: await operations.move(from, to, replace) }));
  post('copy', copyRequest, async ({ from, to }) => ({ path: await operations.copy(from, to) }));
  post('delete', deleteRequest, async ({ path, ...how }) => (await operations.delete(path, how)) ?? {});
  post('restore', restoreRequest, async ({ id, replace }) => ({ path: await operations.restore(id, replace) }));
  post('existing', existingRequest, async ({ paths }) => {
    const found: string[] = [];
    for (const path of paths) if (entryAt(await operations.locate(path))) found.push(path);
    return found;
  });
  app.get('/api/files/trash', () => trash.list());

  await app.register(async (raw) => {
    // Whatever its type, the body is the file, and goes to disk as it comes.
    raw.removeAllContentTypeParsers();
    raw.addContentTypeParser('*', (_request, _body, done) => done(null));
    raw.put('/api/files/upload', async (request) => {
      const { path, replace } = validate(uploadQuery, request.query, 'The query');
      checkUploadSize(path, Number(request.headers['content-length'] ?? 0));
      // A browser reads no answer until it has sent everything.
      return { path: await operations.upload(path, request.raw, replace).finally(() => request.raw.resume()) };
    });
  });
}
