import type { FastifyInstance } from 'fastify';
import { ownRequestSchema } from '#shared/inspector.ts';
import { limits } from '#shared/limits.ts';
import { validate } from '#shared/validate.ts';
import type { Context } from '../gateway/context.ts';
import { Link } from '../gateway/link.ts';
import type { Traffic } from './traffic.ts';

/** Messages come in bursts, and the ones that belong to a step shouldn't have to wait behind their own copies. */
const BATCH_MS = 50;

/** Each page reads through a cursor of its own, so nothing queues for a slow one. */
function serve(link: Link, traffic: Traffic): void {
  let cursor = 0;
  let planned = false;
  const send = (): void => {
    if (!link.open) return;
    if (link.congested) {
      link.whenDrained(send);
      return;
    }
    const update = traffic.since(cursor, limits.socketBacklogBytes);
    cursor = update.passages.at(-1)?.id ?? cursor;
    planned = false;
    link.send(JSON.stringify(update));
    if (traffic.since(cursor, 1).passages.length > 0) plan();
  };
  const plan = (): void => {
    if (!planned) setTimeout(send, BATCH_MS);
    planned = true;
  };
  link.onClose(traffic.listen(plan));
  send();
}

export async function inspectorRoutes(app: FastifyInstance, { traffic }: Context): Promise<void> {
  app.get('/inspector', { websocket: true }, (socket) => serve(new Link(socket), traffic));
  app.post('/api/inspector/request', async (request) => {
    await traffic.send(validate(ownRequestSchema, request.body, 'The request'));
    return {};
  });
  app.post('/api/inspector/clear', () => {
    traffic.clear();
    return {};
  });
}
