import { MonacoLanguageClient } from 'monaco-languageclient';
import { Uri } from 'vscode';
import type { DynamicFeature, StaticFeature } from 'vscode-languageclient/browser.js';
import {
  CloseAction,
  ErrorAction,
  ExecuteCommandRequest,
  type MessageSignature,
  type Middleware,
} from 'vscode-languageclient/browser.js';
import { messageOf, type Problem } from '#shared/errors.ts';
import { attempt } from '../shell/commands.ts';
import { baseName } from '../shell/workspace.ts';
import { CommandIds } from './command-ids.ts';
import { Connection } from './connection.ts';
import { pullDiagnostics } from './features/pull.ts';
import { attachFeatures, featureMiddleware } from './features/start.ts';
import { OwnFiles } from './own-files.ts';
import { markProviders } from './providers.ts';
import { type Extension, type RunningServer, runningServers } from './running.ts';
import { assigned, type Slot, slotsOf } from './status.ts';

const extensions = import.meta.glob<{ default: Extension }>(['./extensions/*.ts', '!**/*.test.ts']);

class Client extends MonacoLanguageClient {
  /** Trouble with a server is reported once, by its supervisor, not by each request that it cut short. */
  override error(): void {}

  /** Servers hear of created and deleted files through their watchers, so the page doesn't offer to tell them. */
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const method = 'registrationType' in feature ? feature.registrationType.method : '';
    if (!/^workspace\/(will|did)(Create|Delete)Files$/.test(method)) super.registerFeature(feature);
  }

  /** The gateway ends servers. After a failed start the library calls this, and would throw where nobody catches. */
  override async stop(): Promise<void> {}
}

const methodOf = (type: string | MessageSignature): string => (typeof type === 'string' ? type : type.method);

/** Goes under the features' middleware, next to the wire. */
function withRouting(features: Middleware, files: OwnFiles, commands: CommandIds): Middleware {
  return {
    ...features,
    async sendNotification(type, next, params) {
      if (!files.tells(methodOf(type), params)) return;
      await (features.sendNotification?.(type, next, params) ?? next(type, params));
    },
    async sendRequest(type, params, token, next) {
      const method = methodOf(type);
      const opening = files.opening(params);
      if (opening) await opening;
      const send: typeof next = async (type, params, token) =>
        commands.fromServer(method, await next(type, commands.toServer(method, params), token));
      const empty = files.answerFor(method, params) as ReturnType<typeof next> | undefined;
      return empty ?? features.sendRequest?.(type, params, token, send) ?? send(type, params, token);
    },
    executeCommand: (id, args, next) =>
      features.executeCommand ? features.executeCommand(commands.plain(id), args, next) : next(id, args),
    handleDiagnostics(uri, found, next) {
      const diagnostics = files.isTwins(uri) ? [] : found;
      if (features.handleDiagnostics) features.handleDiagnostics(uri, diagnostics, next);
      else next(uri, diagnostics);
    },
  };
}

function createServer(slot: Slot, { transports, ended }: Connection): RunningServer {
  const { id, name, folder } = slot;
  const files = new OwnFiles(slot);
  const commands = new CommandIds();
  const client = new Client({
    id,
    name,
    messageTransports: transports,
    clientOptions: {
      documentSelector: [{ scheme: 'file' }],
      workspaceFolder: { index: 0, name: baseName(folder), uri: Uri.file(folder) },
      middleware: withRouting(
        featureMiddleware(() => server),
        files,
        commands,
      ),
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
      },
    },
  });
  const server: RunningServer = {
    id,
    name,
    root: folder,
    client,
    ended,
    serves: (path) => slotsOf(path).includes(slot),
    restart: () => void (ended.aborted || slot.restart()),
    show: (status) => void (ended.aborted || slot.update(status)),
  };
  commands.adapt(client.getFeature(ExecuteCommandRequest.method));
  markProviders(client, slot, ended);
  files.follow(client, ended);
  return server;
}

async function use(slot: Slot, connection: Connection, extension: Extension | undefined): Promise<void> {
  const { ended } = connection;
  const server = createServer(slot, connection);
  attachFeatures(server);
  pullDiagnostics(server);
  await attempt(() => extension?.attach(server));
  // If the server dies meanwhile, the first call drops the promise that then rejects. The second gives that promise.
  await Promise.all([server.client.start(), server.client.start()]);
  if (ended.aborted) return;
  slot.update({ state: 'ready', problem: undefined, menu: () => extension?.menu?.(server) ?? [] });
  const main = [...assigned.peek().values()].some(([first]) => first === slot);
  runningServers.value = main ? [server, ...runningServers.peek()] : [...runningServers.peek(), server];
  ended.addEventListener('abort', () => {
    runningServers.value = runningServers.peek().filter((other) => other !== server);
  });
}

/** Uses one language server until its socket closes or `stopped` aborts. Gives its problem, if it had one. */
export async function runClient(slot: Slot, fresh: boolean, stopped: AbortSignal): Promise<Problem | undefined> {
  const extension = (await extensions[`./extensions/${slot.id}.ts`]?.())?.default;
  if (stopped.aborted) return undefined;
  const connection = new Connection(slot, fresh);
  stopped.addEventListener('abort', () => connection.stop(), { signal: connection.ended });
  connection.opened
    .then(() => use(slot, connection, extension))
    .catch((error: unknown) =>
      connection.stop({
        code: 'tool-failed',
        message: `${slot.name} could not be initialised.`,
        detail: messageOf(error),
      }),
    );
  return connection.closed;
}
