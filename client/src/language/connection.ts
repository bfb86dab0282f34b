import type {
  MessageTransports,
  ProgressToken,
  ShowDocumentParams,
  ShowMessageRequestParams,
  WorkDoneProgressBegin,
} from 'vscode-languageclient/browser.js';
import { type IWebSocket, WebSocketMessageReader, WebSocketMessageWriter } from 'vscode-ws-jsonrpc';
import type { Problem } from '#shared/errors.ts';
import type { LeaseNotifications } from '#shared/language.ts';
import { newId } from '../shell/new-id.ts';
import { type Listeners, openSocket, type Socket } from '../shell/socket.ts';
import { askMessage, showDocument, showMessage } from './messages.ts';
import { pageId } from './page-id.ts';
import { labelOf, type Progress, type Slot } from './status.ts';
import { offerSettings } from './withheld.ts';

interface Taken extends LeaseNotifications {
  'stillpoint/problem': Problem;
  'window/showMessage': ShowMessageRequestParams;
  'window/showMessageRequest': ShowMessageRequestParams;
  'window/showDocument': ShowDocumentParams;
  '$/progress': { token: ProgressToken; value?: Partial<Omit<WorkDoneProgressBegin, 'kind'>> & { kind?: string } };
}

/** Spares the language client's messages, which may be large, a second parse. A method is named near one end. */
const NEAR = 4096;
const OURS = /"method"\s*:\s*"(stillpoint|window|\$)\\?\//;
/** Names this page's sockets. Unlike `pageId`, it is new after a reload, as the count of their openings is. */
const loadId = newId();

/** One lease of a server. It takes the messages that the shell shows, and leaves the rest to the language client. */
export class Connection {
  readonly transports: MessageTransports;
  readonly opened: Promise<unknown>;
  /** Gives the server's problem, or nothing if the link was lost or closed. */
  readonly closed: Promise<Problem | undefined>;
  readonly #socket: Socket;
  readonly #slot: Slot;
  readonly #ended = new AbortController();
  readonly #progress = new Map<ProgressToken, Progress>();
  #problem: Problem | undefined;

  readonly #handlers: { [M in keyof Taken]: (params: Taken[M]) => unknown } = {
    'stillpoint/lease': ({ pid, log }) => this.#slot.log.begin(pid, log),
    'stillpoint/log': ({ text }) => this.#slot.log.add(text),
    'stillpoint/withheld': ({ settings }) => offerSettings(this.#slot, settings),
    'stillpoint/problem': (problem) => this.end(problem),
    'window/showMessage': (params) => showMessage(labelOf(this.#slot), params),
    'window/showMessageRequest': (params) => askMessage(labelOf(this.#slot), params, this.ended),
    'window/showDocument': async (params) => ({ success: await showDocument(labelOf(this.#slot), params) }),
    '$/progress': (params) => this.#follow(params),
  };

  constructor(slot: Slot, fresh: boolean) {
    const query = new URLSearchParams({ folder: slot.folder, page: pageId, fresh: `${fresh}` });
    let [open, pass] = [(): void => {}, (_text: string): void => {}];
    const listeners: Listeners = {
      onOpen: () => open(),
      onMessage: (text) => this.#take(text) || pass(text),
      onLost: () => this.end(),
    };
    const route = `lsp/${encodeURIComponent(slot.id)}?${query}`;
    this.#socket = openSocket(route, listeners, `${loadId} ${slot.id} ${slot.folder}`);
    this.#slot = slot;
    const transport: IWebSocket = {
      send: this.#socket.send,
      dispose: () => this.end(),
      onError() {},
      onMessage(listener) {
        pass = listener;
      },
      // At once, since closing a socket takes long on a stalled link.
      onClose: (close) => this.ended.addEventListener('abort', () => close(1000, '')),
    };
    this.transports = { reader: new WebSocketMessageReader(transport), writer: new WebSocketMessageWriter(transport) };
    this.opened = new Promise<void>((resolve) => {
      open = resolve;
    });
    this.closed = new Promise((resolve) => this.ended.addEventListener('abort', () => resolve(this.#problem)));
  }

  get ended(): AbortSignal {
    return this.#ended.signal;
  }

  /** Has the gateway end the process too. */
  stop(problem?: Problem): void {
    this.#send({ method: 'stillpoint/stop' });
    this.end(problem);
  }

  end(problem?: Problem): void {
    if (this.ended.aborted) return;
    this.#problem = problem;
    this.#socket.close();
    this.#ended.abort();
  }

  #send(message: object): void {
    this.#socket.send(JSON.stringify({ jsonrpc: '2.0', ...message }));
  }

  #take(text: string): boolean {
    if (!OURS.test(text.slice(0, NEAR)) && !OURS.test(text.slice(-NEAR))) return false;
    const { id, method, params }: { id?: unknown; method: keyof Taken; params: never } = JSON.parse(text);
    if (!Object.hasOwn(this.#handlers, method)) return false;
    const answer = (more: object): void => void (id !== undefined && this.#send({ id, ...more }));
    void (async () => this.#handlers[method](params))().then(
      (result) => answer({ result: result ?? null }),
      (error: unknown) => answer({ error: { code: -32602, message: String(error) } }),
    );
    // Parts of results travel as progress too.
    return method !== '$/progress';
  }

  #follow({ token, value: { kind, cancellable, ...told } = {} }: Taken['$/progress']): void {
    const known = this.#progress.get(token);
    if (kind === 'end') this.#progress.delete(token);
    else if (kind === 'begin' || (kind === 'report' && known)) {
      const cancel = (): void => this.#send({ method: 'window/workDoneProgress/cancel', params: { token } });
      this.#progress.set(token, {
        title: told.title ?? known?.title ?? '',
        message: told.message ?? known?.message,
        percentage: told.percentage ?? known?.percentage,
        cancel: (cancellable ?? known?.cancel) ? cancel : undefined,
      });
    }
    this.#slot.update({ progress: [...this.#progress.values()] });
  }
}
