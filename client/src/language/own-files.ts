import { effect, untracked } from '@preact/signals';
import { Uri, workspace } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient/browser.js';
import { pathOfUri } from '../shell/workspace.ts';
import { assigned, type Slot } from './status.ts';

function uriOf(params: unknown): string | undefined {
  return (params as { textDocument?: { uri?: string } } | undefined)?.textDocument?.uri;
}

/** Keeps a client, whose selector takes in every file, to the files that are its server's. */
export class OwnFiles {
  readonly #slot: Slot;
  readonly #open = new Set<string>();
  readonly #settling = new Map<string, Promise<void>>();

  constructor(slot: Slot) {
    this.#slot = slot;
  }

  /** Opens and closes documents as they are given to the server and taken from it. */
  follow(client: BaseLanguageClient, ended: AbortSignal): void {
    const settle = (): void => {
      for (const document of workspace.textDocuments) {
        const own = this.#has(document.uri);
        const uri = client.code2ProtocolConverter.asUri(document.uri);
        if (own === this.#open.has(uri)) continue;
        const feature = own ? client.getFeature('textDocument/didOpen') : client.getFeature('textDocument/didClose');
        const sent = feature.getProvider(document)?.send(document);
        if (sent)
          this.#settling.set(
            uri,
            sent.catch(() => {}).then(() => void this.#settling.delete(uri)),
          );
        if (!own) client.diagnostics?.delete(document.uri);
      }
    };
    const stop = effect(() => {
      void assigned.value;
      untracked(settle);
    });
    ended.addEventListener('abort', stop);
  }

  /** What a request must wait for, so as not to overtake the opening of its file. */
  opening(params: unknown): Promise<void> | undefined {
    return this.#settling.get(uriOf(params) ?? '');
  }

  /** Whether a notification is to be sent. */
  tells(method: string, params: unknown): boolean {
    const uri = uriOf(params);
    if (uri === undefined || !method.startsWith('textDocument/')) return true;
    if (method === 'textDocument/didClose') return this.#open.delete(uri);
    if (!this.#has(Uri.parse(uri))) return false;
    if (method !== 'textDocument/didOpen') return true;
    return !this.#open.has(uri) && Boolean(this.#open.add(uri));
  }

  /** The answer to a request that the client makes by itself, if that is about a file of another server. */
  answerFor(method: string, params: unknown): unknown {
    const empty = { 'textDocument/diagnostic': { kind: 'full', items: [] }, 'textDocument/willSaveWaitUntil': [] }[
      method
    ];
    return empty && !this.#has(Uri.parse(uriOf(params) ?? '')) ? empty : undefined;
  }

  /** Whether another process of the same server has the file, and says the same of it. */
  isTwins(uri: Uri): boolean {
    return this.#slotsOf(uri).some((slot) => slot !== this.#slot && slot.id === this.#slot.id);
  }

  #has(uri: Uri): boolean {
    return this.#slotsOf(uri).includes(this.#slot);
  }

  #slotsOf(uri: Uri): Slot[] {
    return (uri.scheme === 'file' && assigned.peek().get(pathOfUri(uri))) || [];
  }
}
