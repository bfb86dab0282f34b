// The way from an embed's page to its run's gateway: by a workspace's rules, for fewer routes, and metered.

import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { nothingHere } from '../../gateway/errors.ts';
import type { Exchange } from '../proxy/exchange.ts';
import { checkRequest, requestHeaders, screenAnswer } from '../proxy/gateway-rules.ts';
import { watchForStall } from '../proxy/lines.ts';
import { after, passBodies, takeOver } from '../proxy/proxy.ts';
import { relay } from '../proxy/upstream.ts';
import { endingOf, problemOfEnding } from './rows.ts';
import type { Runs } from './runs.ts';

type Request = FastifyRequest<{ Params: { secret: string } }>;

/** All of a gateway that an embed may ask. */
const ROUTES = [
  /^SOCKET (dap|history|events|lsp\/[\w.-]+)$/,
  /^GET api\/(workspace|file|language\/servers)$/,
  /^PUT api\/file$/,
  /^POST api\/files\/(create|delete)$/,
];

async function pass(runs: Runs, request: Request, exchange: Exchange, basePath: string): Promise<void> {
  const { secret } = request.params;
  const row = await runs.find(secret);
  const reason = endingOf(row);
  if (reason) throw new Failure('stopped', problemOfEnding(reason).message);
  const rest = after(request, `${basePath}embed/runs/${secret}/`);
  const path = rest.replace(/\?.*/s, '');
  checkRequest(request.raw, path);
  if (!ROUTES.some((route) => route.test(`${exchange.head ? 'SOCKET' : request.method} ${path}`))) throw nothingHere();
  if (request.headers['sec-fetch-dest'] === 'document')
    throw new Failure('forbidden', 'Nothing is downloaded from a run.');

  const traffic = runs.trafficOf(row);
  traffic.add(exchange);
  traffic.used();
  watchForStall(exchange, limits.gatewayStallMs);
  const connection = await runs.spawner.connect(row.id).catch(() => {
    throw new Failure('disconnected', 'The run cannot be reached.');
  });
  connection.on('error', () => {});
  exchange.onEnd(() => connection.destroy());
  // Unlike `on`, this doesn't set a stream flowing before its reader is there.
  for (const source of [connection, exchange.head ? exchange.socket : exchange.request])
    source.prependListener('data', ({ length }: Buffer) => {
      runs.counters.bytes.inc(length);
      if (!traffic.passed(length)) source.unpipe().pause();
    });
  const credentials = { authorization: `Bearer ${row.token}` };
  const headers = { ...requestHeaders(request.raw), ...credentials, host: 'localhost' };
  const line = { connection, credentials, used: traffic.used };
  await relay(exchange, line, { who: 'The run', path: `/${rest}`, headers, screen: screenAnswer });
}

export function proxyRoutes(app: FastifyInstance, runs: Runs, basePath: string): void {
  passBodies(app);
  app.all('/embed/runs/:secret/*', { config: { access: 'embed' } }, (request: Request, reply) =>
    takeOver(reply, (exchange) => pass(runs, request, exchange, basePath)),
  );
}
