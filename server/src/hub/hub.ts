import { EventEmitter } from 'node:events';
import Fastify, { type FastifyInstance, LogController } from 'fastify';
import { Registry } from 'prom-client';
import { limits } from '#shared/limits.ts';
import { answerErrors } from '../gateway/errors.ts';
import { listen } from '../gateway/listen.ts';
import { noSchemas } from '../gateway/no-schemas.ts';
import { newId } from '../gateway/secrets.ts';
import { adminRoutes } from './accounts/admin-routes.ts';
import { auditTo } from './accounts/audit.ts';
import { invite } from './accounts/invitations.ts';
import { Logins } from './accounts/logins.ts';
import { type Cost, Passwords } from './accounts/passwords.ts';
import { accountRoutes } from './accounts/routes.ts';
import { sweep } from './accounts/sweep.ts';
import { hasAdministrator } from './accounts/users.ts';
import type { Context } from './context.ts';
import type { Database } from './database/database.ts';
import { fact, openDatabase } from './database/open.ts';
import { embedRoutes } from './embeds/routes.ts';
import { Runs } from './embeds/runs.ts';
import { RunSweep } from './embeds/sweep.ts';
import { reportFailure } from './errors.ts';
import { type Access, guard, loginOf, urlOf, userOf } from './guard.ts';
import { type LogStream, loggerOptions, logRequests } from './log.ts';
import { serveMetrics } from './metrics.ts';
import { pageRoutes, secureHeaders } from './page.ts';
import { serveProxy } from './proxy/proxy.ts';
import { addressOf, type HubSettings } from './settings.ts';
import type { OpenSpawner } from './spawners/spawner.ts';
import { routeUpgrades } from './upgrades.ts';
import { openWorkspaces } from './workspaces/open.ts';
import type { Pace } from './workspaces/parts.ts';
import { workspaceRoutes } from './workspaces/routes.ts';
import type { Workspaces } from './workspaces/workspaces.ts';

const SWEEP_MS = 3_600_000;

/** What a test may put in place of the real thing. */
export interface HubParts {
  spawner?: OpenSpawner | undefined;
  pace?: Partial<Pace> | undefined;
  logTo?: LogStream;
  passwordCost?: Cost;
}

export interface Hub {
  app: FastifyInstance;
  context: Context;
  workspaces: Workspaces;
  /** Every route that has been registered. */
  routes: { method: string; url: string; access: Access | undefined }[];
  /** The address to print. While there is no administrator, it has the invitation for the first. */
  link: URL;
  /** Stops listening and lets go of the database. Workspaces go on. */
  close(): Promise<void>;
}

async function contextOf(settings: HubSettings, database: Database, { log }: FastifyInstance): Promise<Context> {
  const metrics = new Registry();
  return {
    settings,
    hubId: await fact(database, 'hub-id', newId()),
    database,
    log,
    metrics,
    logins: new Logins(database, settings.quota),
    changes: new EventEmitter(),
    audit: auditTo({ database, log, metrics }),
    userOf,
    loginOf,
    urlOf: (request) => urlOf(settings, request),
    isSecure: (request) => urlOf(settings, request).protocol === 'https:',
  };
}

export async function startHub(settings: HubSettings, parts: HubParts = {}): Promise<Hub> {
  const { basePath, trustedProxies } = settings;
  const app = Fastify({
    ...noSchemas,
    logger: loggerOptions(settings, parts.logTo ?? process.stderr),
    logController: new LogController({ disableRequestLogging: true }),
    trustProxy: trustedProxies.length > 0 && trustedProxies,
    bodyLimit: limits.hubRequestBytes,
    forceCloseConnections: true,
  });
  /** Run last to first, when the hub closes or fails to start. */
  const endings: (() => unknown)[] = [];
  let closing: Promise<void> | undefined;
  const end = async (): Promise<void> => {
    for (const ending of [() => app.close(), ...endings.reverse()])
      await Promise.resolve()
        .then(ending)
        .catch((err: unknown) => app.log.error({ err }, 'Closing failed.'));
  };
  const close = (): Promise<void> => (closing ??= end());

  try {
    const database = await openDatabase(settings, (message) => app.log.warn(message));
    endings.push(() => database.close());
    const context = await contextOf(settings, database, app);
    const workspaces = await openWorkspaces(context, parts.spawner, parts.pace);
    endings.push(() => workspaces.close());
    const runs = new Runs(context, workspaces.spawner);
    const runSweep = new RunSweep(database, runs, parts.pace?.sweepMs);
    endings.push(() => Promise.all([runs.close(), runSweep.close()]));

    const routes: Hub['routes'] = [];
    app.addHook('onRoute', ({ method, url, config }) => {
      routes.push(...[method].flat().map((method) => ({ method, url, access: config?.access })));
    });
    answerErrors(app, reportFailure);
    serveProxy(app, context, workspaces);
    secureHeaders(app);
    guard(app, context);
    routeUpgrades(app);
    logRequests(app);
    serveMetrics(app, context);

    const prefix = basePath.slice(0, -1);
    if (prefix)
      app.get(prefix, { config: { access: 'public' } }, ({ url }, reply) =>
        reply.redirect(basePath + new URL(url, 'http://x').search),
      );
    await app.register(
      async (scope) => {
        scope.get('/healthz', { config: { access: 'probe' } }, () => ({ status: 'ok' }));
        pageRoutes(scope);
        accountRoutes(scope, context, new Passwords(parts.passwordCost));
        adminRoutes(scope, context);
        if (settings.oidc) (await import('./accounts/oidc-routes.ts')).oidcRoutes(scope, context, settings.oidc);
        workspaceRoutes(scope, context, workspaces);
        await embedRoutes(scope, context, runs, runSweep);
      },
      { prefix },
    );

    if (settings.publicUrl?.protocol === 'https:' && trustedProxies.length === 0)
      app.log.warn(
        "Without --trusted-proxies everyone has the proxy's address, and shares its limit on wrong passwords.",
      );

    await sweep(context);
    const sweeper = setInterval(
      () => sweep(context).catch((err: unknown) => app.log.error({ err }, 'Sweeping failed.')),
      SWEEP_MS,
    );
    endings.push(() => clearInterval(sweeper));

    const link = addressOf(settings, await listen(app, settings));
    await database.transaction(async (queries) => {
      // For `stillpoint hub invite`, which may be run without the hub's options.
      await queries.run(
        "INSERT INTO facts (name, value) VALUES ('address', ?) ON CONFLICT (name) DO UPDATE SET value = excluded.value",
        link.href,
      );
      if (await hasAdministrator(queries)) return;
      link.searchParams.set('invite', (await invite(queries, { admin: true, by: 'start' })).secret);
    });
    return { app, context, workspaces, routes, link, close };
  } catch (error) {
    await close();
    throw error;
  }
}
