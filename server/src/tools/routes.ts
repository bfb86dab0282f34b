import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { Failure, messageOf } from '#shared/errors.ts';
import { validate } from '#shared/validate.ts';
import type { Context } from '../gateway/context.ts';
import { claim } from '../state/claims.ts';
import { cancel, install, isInstalling, remove, tidy } from './install.ts';
import { LOG } from './job.ts';
import { publishNews } from './news.ts';
import { Shelf } from './shelf.ts';
import { Toolbox } from './toolbox.ts';

const naming = z.object({ id: z.string() });

export async function toolRoutes(app: FastifyInstance, context: Context): Promise<void> {
  const { workspace, configuration, stateDir, events, warn } = context;
  const news = publishNews(stateDir, events);
  const closing = new AbortController();
  const running = new Set<Promise<unknown>>();

  const inBackground = (work: Promise<unknown>): void => {
    const done = work.catch((error) => warn(`Tools: ${messageOf(error)}`)).finally(() => running.delete(done));
    running.add(done);
  };
  const toolbox = async (wanted?: string): Promise<Toolbox> => {
    const { catalog, pending } = await configuration.load();
    const waiting = pending.find(({ kind, id }) => kind === 'tools' && id === wanted && !catalog.tools.has(id));
    if (waiting)
      throw new Failure('wrong-state', `The tool "${wanted}" is defined in ${waiting.file} and needs your approval.`);
    return new Toolbox(catalog.tools, { root: workspace.root, stateDir });
  };
  const named = async (given: unknown): Promise<{ name: string; shelf: Shelf }> => {
    const { id } = validate(naming, given, 'The request');
    return (await toolbox(id)).named(id);
  };

  app.get('/api/tools', async () => (await toolbox()).list());
  app.get('/api/tools/installs', async () => (await toolbox()).installs());
  app.get('/api/tools/log', async ({ query }) => ({ text: (await named(query)).shelf.text(LOG) }));
  for (const action of ['install', 'update']) {
    app.put(`/api/tools/${action}`, async ({ body }) => {
      const { id } = validate(naming, body, 'The request');
      const order = await (await toolbox(id)).order(id);
      const held = await claim(order.shelf, () => {
        if (isInstalling(order.shelf)) throw new Failure('wrong-state', `${order.name} is being installed already.`);
      });
      inBackground(install({ ...order, update: action === 'update', signal: closing.signal }, held).finally(news.look));
      news.look();
      return {};
    });
  }
  app.put('/api/tools/cancel', async ({ body }) => {
    cancel((await named(body)).shelf);
    return {};
  });
  app.put('/api/tools/remove', async ({ body }) => {
    const { name, shelf } = await named(body);
    await remove(name, shelf);
    news.look();
    return {};
  });

  for (const shelf of Shelf.all(stateDir)) inBackground(tidy(shelf));
  app.addHook('onClose', async () => {
    news.stop();
    closing.abort();
    await Promise.all(running);
  });
}
