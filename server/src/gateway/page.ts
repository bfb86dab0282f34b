import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { packageRoot } from '../installation.ts';

const clientFolder = join(packageRoot, 'dist/client');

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

/** Serves the client. Its links are all relative, so it works under any base path. */
export async function pageRoutes(app: FastifyInstance): Promise<void> {
  app.get('/', { prefixTrailingSlash: 'slash' }, async (_request, reply) =>
    reply
      .type('text/html; charset=utf-8')
      .header('cache-control', 'no-store')
      .send(await readFile(join(clientFolder, 'index.html'))),
  );
  await app.register(fastifyStatic, {
    root: join(clientFolder, 'assets'),
    prefix: '/assets/',
    index: false,
    preCompressed: true,
    // Asset names hold a hash of their content.
    immutable: true,
    maxAge: '1y',
  });
}
