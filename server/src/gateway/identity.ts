// Who is this, and in what role. Nothing else in the gateway looks at a token, a cookie or a link's secret.
import { createHmac } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { unescape as unescapeQuery } from 'node:querystring';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Failure } from '#shared/errors.ts';
import type { Role } from '#shared/sharing.ts';
import type { Links } from '../sharing/links.ts';
import { Pass } from '../sharing/pass.ts';
import { asKey } from './keys.ts';
import { sameSecret } from './secrets.ts';

export interface Identity {
  role: Role;
  /** What a guest came by. */
  grant?: Pass;
  /** The name of their account on a hub, which they can't change here. */
  account?: string | undefined;
}

/** Throws for a stranger. */
export type Identify = (request: FastifyRequest, reply: FastifyReply) => Identity;

/** For a hosted gateway: the token proves that the hub is asking, and its headers say for whom. */
export function identifyByHub(token: string): (request: Pick<IncomingMessage, 'headers'>) => Identity {
  const passes = new Map<string, Pass>();

  return ({ headers }) => {
    if (!sameSecret(headers.authorization, `Bearer ${token}`))
      throw new Failure('unauthorized', 'This workspace answers only to its hub.');
    const { 'x-stillpoint-role': role = 'owner', 'x-stillpoint-user': user, 'x-stillpoint-name': name } = headers;
    const account = typeof name === 'string' ? unescapeQuery(name) : undefined;
    if (role === 'owner') return { role, account };
    if (role !== 'control' && role !== 'view') throw new Failure('bad-request', `There is no role "${role}".`);
    const key = `${role} ${user}`;
    const grant = passes.get(key) ?? new Pass(role);
    passes.set(key, grant);
    return { role, grant, account };
  };
}

export function identifyBy({ token, basePath }: { token: string; basePath: string }, links: Links): Identify {
  const ownerCookie = asKey(createHmac('sha256', token).update('owner').digest('base64url'));

  return (request, reply) => {
    const query = (request.query ?? {}) as Record<string, unknown>;
    const bearer = /^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1];
    // Browsers share cookies among a host's ports, so the name keeps gateways apart.
    const name = `stillpoint-${request.port || 0}`;
    const remember = (cookie: string, value: string): void => {
      const secure = request.headers['x-forwarded-proto'] === 'https';
      reply.setCookie(cookie, value, { path: basePath, httpOnly: true, sameSite: 'lax', secure });
    };

    // The owner comes first, and so stays the owner on opening a guest's link.
    if (sameSecret(query.token, token)) {
      remember(name, ownerCookie);
      return { role: 'owner' };
    }
    if (sameSecret(request.cookies[name], ownerCookie) || sameSecret(bearer, token)) return { role: 'owner' };

    const grant = links.find(query.share ?? bearer ?? request.cookies[`${name}-guest`]);
    if (grant?.ended) throw new Failure('link-ended', `${grant.ended} Ask for a new link.`);
    if (grant) {
      if (typeof query.share === 'string') remember(`${name}-guest`, query.share);
      grant.used = true;
      return { role: grant.role, grant };
    }
    throw new Failure(
      'unauthorized',
      query.share === undefined
        ? 'This gateway needs its token. Open the full address that it printed when it started.'
        : 'This link is incomplete, or the gateway has been restarted since it was made. Ask for a new link.',
    );
  };
}
