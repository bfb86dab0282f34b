import { join } from 'node:path';
import cookie from '@fastify/cookie';
import helmet from '@fastify/helmet';
import websocket from '@fastify/websocket';
import Fastify, { type FastifyInstance } from 'fastify';
import { limits } from '#shared/limits.ts';
import { Configuration } from '../config/configuration.ts';
import { Debugger } from '../debug/debugger.ts';
import { serveDebugSocket } from '../debug/socket.ts';
import { traceTo } from '../debug/trace.ts';
import { fileRoutes } from '../files/routes.ts';
import { Watcher } from '../files/watcher.ts';
import { Workspace } from '../files/workspace.ts';
import { gitRoutes } from '../git/routes.ts';
import { serveHistory } from '../history/socket.ts';
import { inspectorRoutes } from '../inspector/routes.ts';
import { Traffic } from '../inspector/traffic.ts';
import { languageRoutes } from '../language/routes.ts';
import { LanguageServers } from '../language/servers.ts';
import { Launcher } from '../launch/launcher.ts';
import { launchRoutes } from '../launch/routes.ts';
import { type Catalog, catalogOf, presets } from '../presets/catalog.ts';
import { recordingRoutes } from '../recording/routes.ts';
import { searchRoutes } from '../search/routes.ts';
import { settingsRoutes } from '../settings/routes.ts';
import { Sharing } from '../sharing/sharing.ts';
import { serveViewingSocket } from '../sharing/viewing-socket.ts';
import { layoutRoutes } from '../state/layout.ts';
import { StateStore } from '../state/store.ts';
import { terminalRoutes } from '../terminal/routes.ts';
import { Terminals } from '../terminal/terminals.ts';
import { textRoutes } from '../text/routes.ts';
import { toolRoutes } from '../tools/routes.ts';
import { type AccessOptions, guardAccess, identityOf } from './access.ts';
import type { Context } from './context.ts';
import { describeWorkspace } from './describe.ts';
import { answerErrors, problemOfRequest } from './errors.ts';
import { Events } from './events.ts';
import { keepSocketsAlive } from './heartbeat.ts';
import { shownHost } from './host-names.ts';
import { Link } from './link.ts';
import { type Address, listen } from './listen.ts';
import { noSchemas } from './no-schemas.ts';
import { contentSecurityPolicy, pageRoutes } from './page.ts';

export interface GatewayOptions extends AccessOptions, Address {
  /** The folders to open, or one `.code-workspace` file. */
  paths: [string, ...string[]];
  stateDir: string;
  /** How long a session goes on with no viewer. */
  unwatchedMinutes: number;
  /** Reports trouble that has no request to answer. */
  warn(message: string): void;
  /** A file to log adapters' messages in. */
  trace?: string | undefined;
  catalog?: Catalog;
}

export interface Gateway {
  app: FastifyInstance;
  store: StateStore;
  debug: Debugger;
  terminals: Terminals;
  /** Every route and socket that has been registered. */
  routes: { method: string; url: string }[];
  /** The page's address, with the token. */
  url: URL;
  /** Ends every session and server, stores the state and stops listening. */
  close(): Promise<void>;
}

/** A gateway that doesn't listen yet. Routes that are added to it are guarded like its own. */
export async function buildGateway(options: Omit<GatewayOptions, 'port'>): Promise<Omit<Gateway, 'url'>> {
  const { basePath, stateDir, catalog = catalogOf(presets) } = options;
  const workspace = await Workspace.open(...options.paths);
  const events = new Events();
  const store = await StateStore.open(stateDir, workspace, (message) => {
    options.warn(message);
    events.warn(message);
  });
  const watcher = new Watcher(workspace, events, options.warn);
  const ownDir = join(stateDir, 'workspaces', workspace.id);
  const configuration = new Configuration({ presets: catalog, workspace, store, stateDir });
  const traffic = new Traffic();
  const context: Context = { workspace, events, watcher, configuration, traffic, stateDir, ownDir, warn: options.warn };
  const terminals = new Terminals(workspace.root);
  const launcher = new Launcher({ workspace, configuration, stateDir, terminals });
  const tracer = options.trace === undefined ? undefined : traceTo(options.trace, options.warn);
  const debug = new Debugger({
    workspace,
    events,
    watcher,
    store,
    launcher,
    terminals,
    tracer,
    traffic,
    unwatchedMinutes: options.unwatchedMinutes,
  });
  const servers = new LanguageServers(context, store);
  const sharing = new Sharing(debug, context);

  const app = Fastify({ ...noSchemas, bodyLimit: limits.messageBytes, forceCloseConnections: true });
  const registered: Gateway['routes'] = [];
  app.addHook(
    'onRoute',
    ({ method, url }) => void registered.push(...[method].flat().map((method) => ({ method, url }))),
  );
  answerErrors(app, problemOfRequest);
  await app.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: contentSecurityPolicy },
    frameguard: { action: 'deny' },
    strictTransportSecurity: false,
  });
  await app.register(cookie);
  await app.register(websocket, { options: { maxPayload: limits.messageBytes } });
  guardAccess(app, options, sharing);
  keepSocketsAlive(app);

  const prefix = basePath.slice(0, -1);
  if (prefix) app.get(prefix, (request, reply) => reply.redirect(basePath + new URL(request.url, 'http://x').search));
  await app.register(
    async (routes) => {
      routes.get('/healthz', () => ({ status: 'ok' }));
      routes.get('/dap', { websocket: true }, (socket, request) => {
        const identity = identityOf(request);
        const serve = identity.role === 'view' ? serveViewingSocket : serveDebugSocket;
        serve(new Link(socket), debug, sharing, identity);
      });
      if (!options.hosted) sharing.routes(routes);
      languageRoutes(routes, context, servers);
      routes.get('/history', { websocket: true }, (socket, request) => {
        const paced = identityOf(request).role === 'view' ? sharing.pacer.schedule : undefined;
        serveHistory(new Link(socket), debug.history, paced);
      });
      routes.get('/events', { websocket: true }, (socket) => events.serve(new Link(socket)));
      routes.get('/api/workspace', async () => describeWorkspace(workspace, await configuration.load()));
      for (const feature of [
        fileRoutes,
        textRoutes,
        searchRoutes,
        gitRoutes,
        settingsRoutes,
        layoutRoutes,
        inspectorRoutes,
        toolRoutes,
      ])
        await routes.register((own) => feature(own, context));
      launchRoutes(routes, { workspace, configuration, stateDir });
      recordingRoutes(routes, debug, { workspace, stateDir, token: options.token });
      terminalRoutes(routes, terminals);
      pageRoutes(routes, context);
    },
    { prefix },
  );

  const close = async (): Promise<void> => {
    for (const socket of app.websocketServer.clients) socket.terminate();
    await Promise.all([app.close(), launcher.close(debug.close()), servers.ended(), watcher.close()]);
    await Promise.all([terminals.close(), store.flush()]);
  };
  return { app, store, debug, terminals, routes: registered, close };
}

export async function startGateway(options: GatewayOptions): Promise<Gateway> {
  const { basePath, host } = options;
  const gateway = await buildGateway(options);
  const port = await listen(gateway.app, options).catch(async (error: unknown) => {
    await gateway.close();
    throw error;
  });
  const url = new URL(`http://${shownHost(host)}:${port}${basePath}`);
  url.searchParams.set('token', options.token);
  return { ...gateway, url };
}
