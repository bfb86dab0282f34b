// The ways from a browser into a workspace: the IDE's page, the gateway behind it, and previews.

import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { nothingHere } from '../../gateway/errors.ts';
import type { Context } from '../context.ts';
import { reportFailure } from '../errors.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { Exchange } from './exchange.ts';
import { checkRequest, requestHeaders, screenAnswer } from './gateway-rules.ts';
import { Holds, type Visit } from './holds.ts';
import { idePage, policyOf } from './ide-page.ts';
import { openLine, type Parts } from './lines.ts';
import { refuse } from './notice.ts';
import { appAt, portOf } from './preview-origins.ts';
import { entryOf, servePreview } from './previews.ts';
import { relay } from './upstream.ts';

type Request = FastifyRequest<{ Params: { id: string; port?: string } }>;

const queryOf = ({ url }: FastifyRequest): string => /\?.*/s.exec(url)?.[0] ?? '';

export async function takeOver(reply: FastifyReply, work: (exchange: Exchange) => Promise<void>): Promise<void> {
  const exchange = new Exchange(reply);
  await work(exchange).catch((error: unknown) => refuse(exchange, reportFailure(error, reply.request)));
}

async function visitOf({ context, workspaces }: Parts, request: Request): Promise<Visit> {
  const login = context.loginOf(request);
  if (!login) throw new Failure('unauthorized', 'Sign in first.');
  return { login, access: await workspaces.access(login.user, request.params.id) };
}

/** What follows `start` in the address as it was sent, which the router has decoded. */
export function after({ url }: FastifyRequest, start: string): string {
  if (!url.startsWith(start)) throw nothingHere();
  return url.slice(start.length);
}

/** In this scope a body is never read. It goes on as it comes. */
export function passBodies(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
  app.setErrorHandler((error, _request, reply) => takeOver(reply, () => Promise.reject(error)));
}

function routes(app: FastifyInstance, parts: Parts): void {
  const { context } = parts;
  const { basePath } = context.settings;
  const page = { config: { access: 'page' } } as const;
  passBodies(app);

  app.get('/w/:id', page, (request: Request, reply) =>
    reply.redirect(`${basePath}w/${encodeURIComponent(request.params.id)}/${queryOf(request)}`),
  );
  app.get('/w/:id/', page, async (request: Request, reply) => {
    const visit = await visitOf(parts, request);
    const { workspace, token } = visit.access;
    if (!token) return reply.redirect(`${basePath}?open=${workspace.id}${queryOf(request).replace('?', '&')}`);
    return reply
      .header('content-security-policy', policyOf(context.urlOf(request), workspace.id))
      .type('text/html; charset=utf-8')
      .send(await idePage(visit));
  });
  app.all('/w/:id/*', (request: Request, reply) =>
    takeOver(reply, async (exchange) => {
      const visit = await visitOf(parts, request);
      const rest = after(request, `${basePath}w/${visit.access.workspace.id}/`);
      checkRequest(request.raw, rest.replace(/\?.*/s, ''));
      const line = await openLine(parts, exchange, visit, limits.gatewayStallMs);
      const headers = { ...requestHeaders(request.raw), ...line.credentials, host: 'localhost' };
      await relay(exchange, line, { who: 'The workspace', path: `/${rest}`, headers, screen: screenAnswer });
    }),
  );

  for (const route of ['/preview/:id/:port', '/preview/:id/:port/*'])
    app.get(route, page, async (request: Request, reply) => {
      const { id } = (await visitOf(parts, request)).access.workspace;
      const port = portOf(request.params.port);
      if (!port) throw new Failure('bad-request', 'A port is a number from 1 to 65535.');
      return reply.redirect(
        await entryOf(context, request, { id, port }, after(request, `${basePath}preview/${id}/${port}`)),
      );
    });
}

/** Call this before any other hook is added, so that no request for a preview's host reaches the hub's own routes. */
export function serveProxy(app: FastifyInstance, context: Context, workspaces: Workspaces): void {
  const holds = new Holds(context, workspaces);
  const parts = { context, workspaces, holds };
  context.changes.on('access', holds.check);
  app.addHook('preClose', async () => holds.close());
  app.addHook('onRequest', async (request, reply) => {
    const previewed = appAt(context.settings, request.hostname);
    if (previewed) await takeOver(reply, (exchange) => servePreview(parts, request, exchange, previewed));
  });
  app.register(async (scope) => routes(scope, parts), { prefix: context.settings.basePath.slice(0, -1) });
}
