// The one page of the hub that can be framed, and what it and its hosts load.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { type AssetRoute, clientFolder, sendAsset } from '../../gateway/assets.ts';
import type { Context } from '../context.ts';
import { confinedPolicy } from '../proxy/ide-page.ts';
import { readSettings } from './settings.ts';

export function embedPageRoutes(app: FastifyInstance, context: Context): void {
  const options = { config: { access: 'framed' } } as const;
  const open = { 'cross-origin-resource-policy': 'cross-origin' };

  // The page is on the hub's origin, so this is all that keeps it from the routes that read a visitor's login.
  const policyOf = (request: FastifyRequest, ancestors: string[]): string =>
    confinedPolicy(context.urlOf(request), 'embed/assets/', (at) => ({
      'connect-src': [at('embed/runs'), at('embed/runs/'), at('embed/runs/').replace('http', 'ws')],
      'frame-ancestors': ancestors.length > 0 ? ancestors : ["'none'"],
    }));

  // Also while runs are off, so that a page that has an embed goes on showing its code.
  app.get('/embed/', options, async (request, reply) => {
    const { origins } = await readSettings(context.database);
    return reply
      .removeHeader('x-frame-options')
      .headers({ ...open, 'content-security-policy': policyOf(request, origins) })
      .type('text/html; charset=utf-8')
      .send(await readFile(join(clientFolder, 'embed.html')));
  });
  // Apart from the IDE's, since a worker is bound by the policy that its script came with.
  app.get<AssetRoute>('/embed/assets/*', options, (request, reply) =>
    sendAsset(request, reply.headers({ ...open, 'content-security-policy': policyOf(request, []) })),
  );
  // Its name has no hash, so it is kept only briefly.
  app.get('/embed.js', options, async (_request, reply) =>
    reply
      .headers({ ...open, 'access-control-allow-origin': '*', 'cache-control': 'public, max-age=600' })
      .type('text/javascript; charset=utf-8')
      .send(await readFile(join(clientFolder, 'embed.js'))),
  );
}
