import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Failure } from '#shared/errors.ts';

export interface AccessOptions {
  token: string;
  host: string;
  /** Starts and ends with a slash. */
  basePath: string;
  /** Names other than loopback's by which browsers reach the gateway. */
  allowedHosts: string[];
}

function isLoopback(hostname: string): boolean {
  return /^(127\.\d+\.\d+\.\d+|\[?::1\]?|(.+\.)?localhost)$/.test(hostname);
}

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/** Refuses a name that someone else's DNS could have pointed here, and requests made by other sites' pages. */
function checkAddress(request: FastifyRequest, { host, allowedHosts }: AccessOptions): void {
  const target = parseUrl(`http://${request.headers.host ?? ''}`);
  const name = target?.hostname ?? '';
  // Any port will do, so that a forwarded one works.
  const byAddress = !isLoopback(host) && isIP(name.replace(/^\[|\]$/g, '')) !== 0;
  if (!isLoopback(name) && !byAddress && name !== host && !allowedHosts.includes(name)) {
    throw new Failure(
      'foreign-host',
      `This gateway does not answer to the name "${name}". To allow it, use --allow-host.`,
    );
  }
  const { origin } = request.headers;
  if (origin === undefined) return;
  const source = parseUrl(origin);
  // The scheme is the page's, since a TLS proxy may stand in between.
  const own = source && parseUrl(`${source.protocol}//${request.headers.host}`);
  if (!source || source.host !== own?.host) {
    throw new Failure('foreign-origin', `Pages from ${origin} may not use this gateway.`);
  }
}

function sameSecret(given: unknown, secret: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return typeof given === 'string' && timingSafeEqual(digest(given), digest(secret));
}

/** Guards every route and socket, present and future, with one hook. */
export function guardAccess(app: FastifyInstance, options: AccessOptions): void {
  const { token, basePath } = options;
  const derive = (purpose: string): string => createHmac('sha256', token).update(purpose).digest('hex');
  const cookieValue = derive('cookie');

  app.addHook('onRequest', async (request, reply) => {
    // Probes reach a gateway by whatever address it has, and learn nothing from this route.
    if (request.routeOptions.url === `${basePath}healthz`) return;
    checkAddress(request, options);
    // Browsers share cookies among a host's ports, so the name keeps gateways apart.
    const cookieName = `stillpoint-${request.port || 0}`;
    if (sameSecret((request.query as Record<string, unknown> | undefined)?.token, token)) {
      const secure = request.headers['x-forwarded-proto'] === 'https';
      reply.setCookie(cookieName, cookieValue, { path: basePath, httpOnly: true, sameSite: 'lax', secure });
      return;
    }
    if (sameSecret(request.cookies[cookieName], cookieValue)) return;
    if (sameSecret(/^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1], token)) return;
    throw new Failure(
      'unauthorized',
      'This gateway needs its token. Open the full address that it printed when it started.',
    );
  });
}
