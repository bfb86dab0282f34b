// Pulled diagnostics. The library's own puller asks only about visible editors, and of tabs it knows nothing.

import { type CancellationToken, CancellationTokenSource, languages, type TextDocument, Uri, workspace } from 'vscode';
import {
  type DiagnosticRegistrationOptions,
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  DidSaveTextDocumentNotification,
  type DocumentDiagnosticReport,
  DocumentDiagnosticRequest,
  LSPErrorCodes,
  ResponseError,
  type WorkspaceDiagnosticReport,
  WorkspaceDiagnosticRequest,
} from 'vscode-languageclient/browser.js';
import { withdraw } from '../../problems/store.ts';
import { onEvent } from '../../shell/events.ts';
import { sleep } from '../../shell/sleep.ts';
import { pathOfUri } from '../../shell/workspace.ts';
import type { RunningServer } from '../running.ts';
import { reportDiagnostics } from './findings.ts';

/** The edited file is asked about after a short pause in typing, and the others after a longer one. */
const EDITED_MS = 100;
const OTHERS_MS = 500;
/** A server may hold a workspace request open, or answer at once and be asked again. */
const WORKSPACE_MS = 2000;
const WORKSPACE_FAILURES = 5;

function mayRetry(error: unknown): boolean {
  if (!(error instanceof ResponseError)) return false;
  const codes: number[] = [LSPErrorCodes.ServerCancelled, LSPErrorCodes.ContentModified];
  return codes.includes(error.code) && error.data?.retriggerRequest !== false;
}

class Puller {
  readonly #server: RunningServer;
  readonly #options: DiagnosticRegistrationOptions;
  readonly #markers = languages.createDiagnosticCollection();
  readonly #resultIds = new Map<string, string>();
  /** Ends the pull that is planned or under way, by URI. */
  readonly #pulls = new Map<string, () => void>();
  #workspacePull = new CancellationTokenSource();
  #disposed = false;
  readonly #subscriptions: { dispose(): unknown }[];

  constructor(server: RunningServer, options: DiagnosticRegistrationOptions) {
    this.#server = server;
    this.#options = options;
    const { client } = server;
    const changed = (document?: TextDocument): void => {
      if (options.interFileDependencies) this.#pullOpen(OTHERS_MS);
      if (document) this.#plan(document, EDITED_MS);
    };
    this.#subscriptions = [
      client.getFeature(DidOpenTextDocumentNotification.method).onNotificationSent(({ textDocument }) => {
        this.#plan(textDocument, 0);
      }),
      ...[
        client.getFeature(DidChangeTextDocumentNotification.method),
        client.getFeature(DidSaveTextDocumentNotification.method),
      ].map((feature) => feature.onNotificationSent(({ textDocument }) => changed(textDocument))),
      client.getFeature(DidCloseTextDocumentNotification.method).onNotificationSent(({ textDocument }) => {
        this.#forget(textDocument.uri);
        // Its unsaved edits have gone with it.
        changed();
        this.#restartWorkspace(OTHERS_MS);
      }),
      { dispose: onEvent('changed', () => changed()) },
    ];
    this.refresh();
  }

  refresh(): void {
    if (this.#disposed) return;
    this.#pullOpen(0);
    this.#restartWorkspace(0);
  }

  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    this.#workspacePull.cancel();
    for (const end of this.#pulls.values()) end();
    for (const subscription of this.#subscriptions) subscription.dispose();
    this.#markers.dispose();
    withdraw(this);
  }

  #forget(uri: Uri): void {
    this.#pulls.get(`${uri}`)?.();
    this.#pulls.delete(`${uri}`);
    this.#resultIds.delete(`${uri}`);
    this.#markers.delete(uri);
    reportDiagnostics(this, uri, []);
  }

  #pullOpen(delay: number): void {
    for (const document of workspace.textDocuments) this.#plan(document, delay);
  }

  #plan(document: TextDocument, delay: number): void {
    const { client, serves } = this.#server;
    const selector = client.protocol2CodeConverter.asDocumentSelector(this.#options.documentSelector ?? []);
    if (document.isClosed || !languages.match(selector, document) || !serves(pathOfUri(document.uri))) return;
    const key = `${document.uri}`;
    const source = new CancellationTokenSource();
    const { token } = source;
    const timer = setTimeout(async () => {
      const params = {
        identifier: this.#options.identifier,
        textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
        previousResultId: this.#resultIds.get(key),
      };
      try {
        await this.#take(document.uri, await client.sendRequest(DocumentDiagnosticRequest.type, params, token), token);
      } catch (error) {
        if (!token.isCancellationRequested && mayRetry(error)) this.#plan(document, OTHERS_MS);
      }
    }, delay);
    this.#pulls.get(key)?.();
    this.#pulls.set(key, () => {
      clearTimeout(timer);
      source.cancel();
    });
  }

  async #take(uri: Uri, report: DocumentDiagnosticReport, token: CancellationToken): Promise<void> {
    const items =
      report.kind === 'full' && (await this.#server.client.protocol2CodeConverter.asDiagnostics(report.items));
    if (token.isCancellationRequested) return;
    if (report.resultId) this.#resultIds.set(`${uri}`, report.resultId);
    else this.#resultIds.delete(`${uri}`);
    if (!items) return;
    this.#markers.set(uri, items);
    reportDiagnostics(this, uri, items);
  }

  /** A server that holds the request open doesn't say again what it has said, unless it is asked anew. */
  #restartWorkspace(delay: number): void {
    if (!this.#options.workspaceDiagnostics) return;
    this.#workspacePull.cancel();
    this.#workspacePull = new CancellationTokenSource();
    const { token } = this.#workspacePull;
    setTimeout(() => token.isCancellationRequested || this.#pullWorkspace(token), delay);
  }

  async #pullWorkspace(token: CancellationToken): Promise<void> {
    const { client } = this.#server;
    const take = (part: WorkspaceDiagnosticReport | null): void => {
      for (const report of part?.items ?? []) {
        const uri = Uri.parse(report.uri);
        // What is said of an open file by itself is the later word.
        if (!this.#pulls.has(`${uri}`)) void this.#take(uri, report, token);
      }
    };
    const partialResultToken = `diagnostics-${Math.random()}`;
    const parts = client.onProgress(WorkspaceDiagnosticRequest.partialResult, partialResultToken, take);
    token.onCancellationRequested(() => parts.dispose());
    for (let failures = 0; failures < WORKSPACE_FAILURES && !token.isCancellationRequested; ) {
      const previousResultIds = [...this.#resultIds].map(([uri, value]) => ({ uri, value }));
      const params = { identifier: this.#options.identifier, previousResultIds, partialResultToken };
      try {
        take(await client.sendRequest(WorkspaceDiagnosticRequest.type, params, token));
        failures = 0;
      } catch (error) {
        if (!mayRetry(error)) failures++;
      }
      await sleep(WORKSPACE_MS);
    }
  }
}

/** The library still takes the server's registrations and its requests to refresh, and hands them to our puller. */
export function pullDiagnostics(server: RunningServer): void {
  Object.assign(server.client.getFeature(DocumentDiagnosticRequest.method) ?? {}, {
    registerLanguageProvider(options: DiagnosticRegistrationOptions) {
      const puller = new Puller(server, options);
      server.ended.addEventListener('abort', () => puller.dispose());
      return [puller, { onDidChangeDiagnosticsEmitter: { fire: () => puller.refresh() } }];
    },
  });
}
