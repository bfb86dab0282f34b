import { MonacoLanguageClient } from 'monaco-languageclient';
import { Uri } from 'vscode';
import {
  CloseAction,
  DidChangeWorkspaceFoldersNotification,
  type DynamicFeature,
  ErrorAction,
  type StaticFeature,
  WorkspaceFoldersRequest,
} from 'vscode-languageclient/browser.js';
import { toSocket, WebSocketMessageReader, WebSocketMessageWriter } from 'vscode-ws-jsonrpc';
import type { Problem } from '#shared/errors.ts';
import { openSocket } from '../shell/api.ts';
import { languageOf, workspace } from '../shell/workspace.ts';
import { attachFeatures, featureMiddleware } from './features/start.ts';
import { type Extension, type RunningServer, runningServers } from './running.ts';

const extensions = import.meta.glob<{ default: Extension }>('./extensions/*.ts');

/** Tells a server of every root. They stay the same while the gateway runs, so there is never a change to send. */
function rootsFeature(client: MonacoLanguageClient): DynamicFeature<void> {
  const folders = workspace().roots.map(({ name, path }) => ({ name, uri: Uri.file(path).toString() }));
  const registrationType = DidChangeWorkspaceFoldersNotification.type;
  return {
    registrationType,
    fillInitializeParams(params) {
      params.workspaceFolders = folders;
    },
    fillClientCapabilities(capabilities) {
      capabilities.workspace = { ...capabilities.workspace, workspaceFolders: true };
    },
    initialize: () => void client.onRequest(WorkspaceFoldersRequest.type, () => folders),
    getState: () => ({ kind: 'workspace', id: registrationType.method, registrations: false }),
    register: () => {},
    unregister: () => {},
    clear: () => {},
  };
}

class Client extends MonacoLanguageClient {
  /** Trouble with a server is reported once, by its supervisor, not by each request that it cut short. */
  override error(): void {}

  /** The page can't watch files, so it doesn't offer to, and a server that can watches them by itself. */
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const watches =
      'registrationType' in feature && feature.registrationType.method === 'workspace/didChangeWatchedFiles';
    if (!watches) super.registerFeature(feature);
  }
}

function createClient(id: string, socket: WebSocket, server: () => RunningServer): MonacoLanguageClient {
  const { roots, languages, servers } = workspace();
  const transport = toSocket(socket);
  const client = new Client({
    id,
    name: servers[id] ?? id,
    messageTransports: { reader: new WebSocketMessageReader(transport), writer: new WebSocketMessageWriter(transport) },
    clientOptions: {
      documentSelector: languages
        .filter(({ server }) => server === id)
        .map((language) => ({ scheme: 'file', language: language.id })),
      workspaceFolder: { index: 0, name: roots[0].name, uri: Uri.file(roots[0].path) },
      middleware: featureMiddleware(server),
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
      },
    },
  });
  client.registerFeature(rootsFeature(client));
  return client;
}

/** Uses one language server until its socket closes. Gives the server's problem, or nothing if the link was lost. */
export async function runClient(id: string, onReady: () => void): Promise<Problem | undefined> {
  const extension = (await extensions[`./extensions/${id}.ts`]?.())?.default;
  const ended = new AbortController();
  const socket = openSocket(`lsp/${encodeURIComponent(id)}`);
  let last = '';
  socket.addEventListener('message', ({ data }) => {
    last = data;
  });
  socket.addEventListener('open', () => {
    const server: RunningServer = {
      id,
      name: workspace().servers[id] ?? id,
      root: workspace().roots[0].path,
      client: createClient(id, socket, () => server),
      ended: ended.signal,
      serves: (path) => languageOf(path)?.server === id,
      restart: () => socket.close(),
      show: () => {},
    };
    attachFeatures(server);
    extension?.attach(server);
    server.client.start().then(
      () => {
        runningServers.value = [...runningServers.peek(), server];
        onReady();
      },
      () => socket.close(),
    );
  });
  return new Promise((resolve) => {
    socket.addEventListener('close', () => {
      ended.abort();
      runningServers.value = runningServers.peek().filter((server) => !server.ended.aborted);
      // The gateway's last word says why, even if the server never got as far as starting.
      const message: { method?: string; params?: Problem } = JSON.parse(last || '{}');
      resolve(message.method === 'stillpoint/problem' ? message.params : undefined);
    });
  });
}
