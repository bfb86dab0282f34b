import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { Failure, messageOf } from '#shared/errors.ts';
import { encodingRequest, type FileContent, saveRequest } from '#shared/files/content.ts';
import { asideRequest, draftId } from '#shared/text/drafts.ts';
import { Turns } from '#shared/turns.ts';
import { validate } from '#shared/validate.ts';
import { pathOf } from '../files/routes.ts';
import type { Context } from '../gateway/context.ts';
import { Link } from '../gateway/link.ts';
import { listAside, moveAside, readAside, setAside } from './aside.ts';
import { moveChoices } from './choices.ts';
import { chooseEncoding, readText } from './disk.ts';
import { Drafts } from './drafts.ts';
import { namesIn } from './stored.ts';

const asideQuery = z.object({ id: draftId.optional() });

const writesOf = new WeakMap<Context, Turns>();

/** Reads a file for a page, and follows it from then on. */
export async function readToShow(context: Context, path: string): Promise<FileContent> {
  // A file that is being written in place must not be read half done.
  await writesOf.get(context)?.over();
  const content = await readText(context, path);
  context.watcher.track(content.path);
  return content;
}

export async function textRoutes(app: FastifyInstance, context: Context): Promise<void> {
  const { watcher, events, ownDir, warn } = context;
  const drafts = new Drafts(context);
  // Writes take turns, so that two saves of one revision can't both find the file unchanged.
  const writes = new Turns();
  writesOf.set(context, writes);

  for (const name of await namesIn(join(ownDir, 'originals')).catch(() => []))
    warn(`A save was cut short. What the file held before it is in ${join(ownDir, 'originals', name)}.`);

  events.on('moved', (move) => {
    const stored = writes.take(() => Promise.all([moveChoices(ownDir, move), moveAside(ownDir, move)]));
    Promise.all([stored, drafts.move(move)]).catch((error: unknown) =>
      warn(`What is kept for ${move.from} could not follow it: ${messageOf(error)}`),
    );
  });
  app.addHook('onClose', async () => void (await Promise.all([drafts.flush(), writes.over()])));

  app.get('/api/file', (request) => readToShow(context, pathOf(request)));
  app.put('/api/file', async (request) => {
    const path = pathOf(request);
    const body = validate(saveRequest, request.body, 'The request');
    const saved = await writes.take(async () => (await import('./save.ts')).writeText(context, path, body));
    watcher.track(saved.path);
    return saved;
  });
  app.put('/api/file/encoding', async (request) => {
    const path = pathOf(request);
    const { encoding } = validate(encodingRequest, request.body, 'The request');
    await writes.take(() => chooseEncoding(context, path, encoding));
    return readText(context, path);
  });

  app.get('/drafts', { websocket: true }, (socket) => drafts.serve(new Link(socket)));
  app.get('/api/aside', async (request) => {
    const { id } = validate(asideQuery, request.query, 'The query');
    const found = await writes.take(async () => (id ? readAside(ownDir, id) : listAside(ownDir)));
    if (!found) throw new Failure('not-found', 'That text is no longer kept.');
    return found;
  });
  app.put('/api/aside', (request) => {
    const what = validate(asideRequest, request.body, 'The request');
    return writes.take(() => setAside(ownDir, what));
  });
}
