import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Failure } from '#shared/errors.ts';
import type { User } from '#shared/hub/accounts.ts';
import { nothingHere } from '../gateway/errors.ts';
import { isLoopback, isOwnName } from '../gateway/host-names.ts';
import { readCookie } from './accounts/cookies.ts';
import type { Login } from './accounts/logins.ts';
import type { Context } from './context.ts';
import type { HubSettings } from './settings.ts';

/**
 * Whom a route is for. Without a word it is for those signed in, and under `api/admin/` for administrators.
 * - `page`: the signed-in, and other sites may link to it. A stranger is sent to sign in.
 * - `public`: anyone; other sites may link to it, unless it is under `api/`.
 * - `probe`: anyone, by any host name, and no login is looked up.
 * - `embed`: anyone, from the hub's own origin, and no login is looked up.
 * - `framed`: anyone, from any site's page, and no login is looked up. Only for files that are the same for all.
 */
export type Access = 'page' | 'public' | 'probe' | 'embed' | 'framed';

declare module 'fastify' {
  interface FastifyContextConfig {
    access?: Access;
  }
}

const logins = new WeakMap<FastifyRequest, Login | undefined>();

export function loginOf(request: FastifyRequest): Login | undefined {
  return logins.get(request);
}

export function userOf(request: FastifyRequest): User {
  const user = loginOf(request)?.user;
  if (!user) throw new Failure('unauthorized', 'Sign in first.');
  return user;
}

/** Refuses a name that someone else's DNS could have pointed here. Fastify heeds only trusted proxies' headers. */
export function urlOf(settings: HubSettings, request: FastifyRequest): URL {
  const { publicUrl, basePath } = settings;
  const text = `${request.protocol === 'https' ? 'https' : 'http'}://${request.host}${basePath}`;
  const url = /^[\w.:[\]-]+$/.test(request.host) && URL.canParse(text) ? new URL(text) : undefined;
  const name = url?.hostname ?? '';
  if (name === publicUrl?.hostname && !(isLoopback(name) && url?.port && url.port !== publicUrl.port)) return publicUrl;
  if (url && isOwnName(name, settings)) return url;
  throw new Failure('foreign-host', `This hub does not answer to the name "${name}". To allow it, use --public-url.`);
}

/** A preview is on the same site as the hub, so `SameSite` doesn't keep the cookie from what its page sends. */
function checkSender({ headers, method }: FastifyRequest, own: URL, linkable: boolean): void {
  const { origin, 'sec-fetch-site': site = 'none', 'sec-fetch-dest': destination } = headers;
  if (origin !== undefined && origin !== own.origin)
    throw new Failure(
      'foreign-origin',
      `Pages from ${origin} may not use this hub, which is at ${own.origin}. Behind a proxy, set --public-url and pass Host on.`,
    );
  const followsLink = linkable && method === 'GET' && destination === 'document';
  if (site !== 'same-origin' && site !== 'none' && !followsLink)
    throw new Failure('foreign-origin', "Other sites' pages may not use this hub.");
}

/** Guards every route and socket, present and future. */
export function guard(app: FastifyInstance, context: Context): void {
  const { basePath } = context.settings;
  const isUnder = ({ routeOptions }: FastifyRequest, path: string): boolean =>
    routeOptions.url?.startsWith(basePath + path) ?? false;
  const isChange = (request: FastifyRequest): boolean =>
    isUnder(request, 'api/') && !['GET', 'HEAD'].includes(request.method);

  const checkLogin = async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> => {
    const { access } = request.routeOptions.config;
    const secret = readCookie(context, request, 'login');
    const login = secret ? await context.logins.find(secret) : undefined;
    logins.set(request, login);
    if (access === 'public') return;
    if (!login && access === 'page') return reply.redirect(`${basePath}?next=${encodeURIComponent(request.url)}`);
    if (!userOf(request).admin && isUnder(request, 'api/admin/'))
      throw new Failure('forbidden', 'Only an administrator can do that.');
    return;
  };

  app.addHook('onRequest', async (request, reply) => {
    const { access } = request.routeOptions.config;
    if (access === 'probe') return;
    const own = context.urlOf(request);
    const linkable = request.is404 || ((access === 'page' || access === 'public') && !isUnder(request, 'api/'));
    if (access !== 'framed') checkSender(request, own, linkable);
    // No id holds a NUL, and PostgreSQL would fail at one.
    if (request.is404 || /^[^?]*%00/.test(request.url)) throw nothingHere();
    if (access === 'embed' || access === 'framed') return;
    // No form can send this header, and no other origin's script without asking first.
    if (isChange(request) && request.headers['x-stillpoint-hub'] !== '1')
      throw new Failure('forbidden', 'This request needs the header x-stillpoint-hub: 1.');
    return checkLogin(request, reply);
  });
  // Again once the body is in: someone could hold it back until they have lost their rights.
  app.addHook('preHandler', async (request, reply) => (isChange(request) ? checkLogin(request, reply) : undefined));
}
