import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { colorSchemeOf } from '../settings/read.ts';
import { identityOf } from './access.ts';
import { type AssetRoute, clientFolder, sendAsset } from './assets.ts';
import type { Context } from './context.ts';
import { firstAnswers } from './first-answers.ts';
import { readFirstPaint } from './first-paint.ts';

/** Monaco needs inline styles, and WebAssembly for TextMate's regular expressions. Nothing else is loosened. */
export const contentSecurityPolicy: Record<string, string[]> = {
  'default-src': ["'self'"],
  'script-src': ["'self'", "'wasm-unsafe-eval'"],
  'style-src': ["'self'", "'unsafe-inline'"],
  'img-src': ["'self'", 'data:'],
  'object-src': ["'none'"],
  'base-uri': ["'none'"],
  'form-action': ["'none'"],
  'frame-ancestors': ["'none'"],
};

const STYLESHEETS = /<link rel="stylesheet"[^>]*>/g;
const HOST = '<div id="app">';

/** Serves the client. Its links are all relative, so it works under any base path. */
export function pageRoutes(app: FastifyInstance, context: Context): void {
  app.get('/', { prefixTrailingSlash: 'slash' }, async (request, reply) => {
    const { role } = identityOf(request);
    const [page, paint, scheme] = await Promise.all([
      readFile(join(clientFolder, 'index.html'), 'utf8'),
      readFirstPaint(clientFolder),
      role === 'view' ? 'light dark' : colorSchemeOf(context),
    ]);
    const filled = page
      .replace('content="light dark"', `content="${scheme}"`)
      .replace('<body', `<body data-role="${role}"`);
    reply.type('text/html; charset=utf-8').header('cache-control', 'no-store');
    if (role !== 'owner') return filled;

    const [start, end] = filled.replace(STYLESHEETS, '').split(HOST);
    // The browser fetches the scripts while the answers are gathered.
    async function* parts(): AsyncGenerator<string> {
      yield start + HOST;
      const answers = await firstAnswers(context, (request.query as { file?: unknown }).file);
      // In the head, the stylesheets would hold up the first paint.
      yield answers + paint.html + end?.replace('</body>', `${filled.match(STYLESHEETS)?.join('')}$&`);
    }
    const policy = `${reply.getHeader('content-security-policy')}`.replace(/script-src[^;]*/, `$& ${paint.source}`);
    return reply.header('content-security-policy', policy).send(Readable.from(parts()));
  });
  app.get<AssetRoute>('/assets/*', sendAsset);
}
