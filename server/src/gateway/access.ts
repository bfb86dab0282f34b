import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Failure } from '#shared/errors.ts';
import { holdRequest, holdSocket } from '../sharing/connections.ts';
import type { Sharing } from '../sharing/sharing.ts';
import { isOwnName } from './host-names.ts';
import { type Identity, identifyBy, identifyByHub } from './identity.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Closes a route to guests in control too. */
    ownerOnly?: boolean;
    /** Set for the routes that are registered as WebSockets. */
    isSocket?: boolean;
  }
}

export interface AccessOptions {
  token: string;
  host: string;
  /** Starts and ends with a slash. */
  basePath: string;
  /** Names other than loopback's by which browsers reach the gateway. */
  allowedHosts: string[];
  /** A hub stands in front. It checks names and origins, and its accounts take the place of links. */
  hosted?: boolean;
}

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/** Refuses a name that someone else's DNS could have pointed here, and requests made by other sites' pages. */
function checkAddress(request: FastifyRequest, options: AccessOptions): void {
  const target = parseUrl(`http://${request.headers.host ?? ''}`);
  const name = target?.hostname ?? '';
  // Any port will do, so that a forwarded one works.
  if (!isOwnName(name, options) && !name.endsWith('.localhost')) {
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

const identities = new WeakMap<IncomingMessage, Identity>();

/** Who sent a request that has passed the guard. */
export function identityOf({ raw }: Pick<FastifyRequest, 'raw'>): Identity {
  const identity = identities.get(raw);
  if (!identity) throw new Failure('unauthorized', 'This request has not been identified.');
  return identity;
}

/** Guards every route and socket, present and future, with one hook. */
export function guardAccess(app: FastifyInstance, options: AccessOptions, sharing: Sharing): void {
  const { basePath, hosted } = options;
  const identify = hosted ? identifyByHub(options.token) : identifyBy(options, sharing.links);

  app.addHook('onRoute', (route) => {
    if (route.websocket) route.config = { ...route.config, isSocket: true };
  });
  app.addHook('onRequest', async (request, reply) => {
    const { url, config } = request.routeOptions;
    // Probes reach a gateway by whatever address it has, and learn nothing from this route.
    if (url === `${basePath}healthz` && !request.ws) return;
    if (!hosted) checkAddress(request, options);
    const identity = identify(request, reply);
    identities.set(request.raw, identity);
    // The plugin would open one on any route, and read what it is sent while it waits for the peer to close.
    if (request.ws && !config.isSocket && url !== undefined)
      throw new Failure('forbidden', 'There is no socket at this address.');
    if (identity.role === 'owner') return;

    const route = url === undefined ? '' : `${request.method} ${url.slice(basePath.length - 1) || '/'}`;
    if (identity.grant) holdRequest(identity.grant, request, reply, route === 'GET /assets/*');
    if (config.ownerOnly) throw new Failure('forbidden', 'Only the owner can do that.');
    if (identity.role === 'control') return;
    const opened = sharing.viewerRoutes.get(route);
    if (!opened) throw new Failure('forbidden', 'You are viewing, which does not allow that.');
    if (opened !== 'as it is') return reply.send(await opened(request));
  });

  app.websocketServer.on('connection', (socket, request) => {
    const grant = identities.get(request)?.grant;
    if (grant) holdSocket(grant, socket, request.socket);
  });
}
