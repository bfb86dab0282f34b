import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { type AssetRoute, clientFolder, sendAsset } from '../gateway/assets.ts';
import { contentSecurityPolicy } from '../gateway/page.ts';

const STRICT =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

/** The IDE's. A worker is bound by the policy that its script came with, so the assets have it too. */
const editorPolicy: string = Object.entries(contentSecurityPolicy)
  .map(([name, values]) => [name, ...values].join(' '))
  .join('; ');

/** Sets what every answer has, unless its route says otherwise. */
export function secureHeaders(app: FastifyInstance): void {
  app.addHook('onRequest', async (_request, reply) => {
    reply.headers({
      'content-security-policy': STRICT,
      'x-frame-options': 'DENY',
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-resource-policy': 'same-origin',
      'origin-agent-cluster': '?1',
      'cache-control': 'no-store',
    });
  });
}

export function pageRoutes(app: FastifyInstance): void {
  const config = { access: 'public' } as const;
  app.get('/', { prefixTrailingSlash: 'slash', config }, async (_request, reply) =>
    reply.type('text/html; charset=utf-8').send(await readFile(join(clientFolder, 'hub.html'))),
  );
  app.get<AssetRoute>('/assets/*', { config }, (request, reply) =>
    sendAsset(request, reply.header('content-security-policy', editorPolicy)),
  );
}
