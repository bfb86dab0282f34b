import { MonacoLanguageClient } from 'monaco-languageclient';
import { Uri } from 'vscode';
import { CloseAction, type DynamicFeature, ErrorAction, type StaticFeature } from 'vscode-languageclient/browser.js';
import { toSocket, WebSocketMessageReader, WebSocketMessageWriter } from 'vscode-ws-jsonrpc';
import type { Problem } from '#shared/errors.ts';
import { openSocket } from '../shell/api.ts';
import { workspace } from '../shell/workspace.ts';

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

function createClient(id: string, socket: WebSocket): MonacoLanguageClient {
  const { roots, languages, servers } = workspace();
  const transport = toSocket(socket);
  return new Client({
    id,
    name: servers[id] ?? id,
    messageTransports: { reader: new WebSocketMessageReader(transport), writer: new WebSocketMessageWriter(transport) },
    clientOptions: {
      documentSelector: languages
        .filter(({ server }) => server === id)
        .map((language) => ({ scheme: 'file', language: language.id })),
      workspaceFolder: { index: 0, name: roots[0].name, uri: Uri.file(roots[0].path) },
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
      },
    },
  });
}

/** Uses one language server until its socket closes. Gives the server's problem, or nothing if the link was lost. */
export function runClient(id: string, onReady: () => void): Promise<Problem | undefined> {
  const socket = openSocket(`lsp/${encodeURIComponent(id)}`);
  let last = '';
  socket.addEventListener('message', ({ data }) => {
    last = data;
  });
  socket.addEventListener('open', () => {
    createClient(id, socket)
      .start()
      .then(onReady, () => socket.close());
  });
  return new Promise((resolve) => {
    socket.addEventListener('close', () => {
      // The gateway's last word says why, even if the server never got as far as starting.
      const message: { method?: string; params?: Problem } = JSON.parse(last || '{}');
      resolve(message.method === 'stillpoint/problem' ? message.params : undefined);
    });
  });
}
