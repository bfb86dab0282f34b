import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { pathQuery } from '#shared/files/api.ts';
import { validate } from '#shared/validate.ts';
import type { Context } from '../gateway/context.ts';
import { Link } from '../gateway/link.ts';
import { settingAmong } from '../settings/layers.ts';
import { debugInfo } from './debug-info.ts';
import type { LanguageServers } from './servers.ts';

const socketQuery = z.object({
  folder: pathQuery.shape.path.optional(),
  page: z.string().min(1).max(100).optional(),
  fresh: z.stringbool().optional(),
});
const settingQuery = z.object({ id: z.string(), folder: pathQuery.shape.path, key: z.string().min(1) });
const approvalRequest = z.object({ digests: z.array(z.string()) });

export function languageRoutes(app: FastifyInstance, context: Context, servers: LanguageServers): void {
  app.get<{ Params: { server: string } }>('/lsp/:server', { websocket: true }, (socket, { params, query }) =>
    servers.serve(new Link(socket), () => ({ id: params.server, ...validate(socketQuery, query, 'The address') })),
  );
  app.get('/api/language/servers', ({ query }) => servers.route(validate(pathQuery, query, 'The request').path));
  app.get('/api/language/info', async () => ({ text: await debugInfo(context, servers) }));
  app.get('/api/language/setting', async ({ query }) => {
    const { id, folder, key } = validate(settingQuery, query, 'The request');
    const root = context.workspace.rootOf(folder)?.path ?? context.workspace.root;
    const own = (await context.configuration.load()).roots.get(root)?.catalog.servers.get(id)?.settings;
    const layers = (await servers.settings.read()).get(root)?.layers ?? [];
    return { value: settingAmong([own, ...layers], key) ?? null };
  });
  app.put('/api/language/approvals', async ({ body }) => {
    await servers.settings.approve(validate(approvalRequest, body, 'The request').digests);
    await servers.readSettings();
    return {};
  });
}
