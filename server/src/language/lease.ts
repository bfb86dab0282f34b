import { z } from 'zod';
import type { FileChange } from '#shared/events.ts';
import type { LeaseNotifications } from '#shared/language.ts';
import { limits } from '#shared/limits.ts';
import type { Link } from '../gateway/link.ts';
import type { SettingsByRoot } from '../settings/for-servers.ts';
import { Bridge, type BridgeOptions } from './bridge.ts';
import { initializeParams, workspaceFolders } from './initialize.ts';
import { Memory, registerParams, unregisterParams } from './memory.ts';
import { CODES, type Id, isRequest, type Message } from './rpc.ts';
import { ownId } from './server-process.ts';
import { withTrueLocations } from './true-uris.ts';
import { WatchedFiles } from './watched-files.ts';

const documentParams = z.object({ textDocument: z.object({ uri: z.string() }) });
const messageParams = z.object({ message: z.string() });
const initializeResult = z.object({ serverInfo: z.object({ version: z.string() }) });

const WATCHING = 'workspace/didChangeWatchedFiles';
/** The gateway sends these itself, so the page isn't told that the server has registered for them. */
const OWN = [WATCHING, 'workspace/didChangeConfiguration', 'workspace/didChangeWorkspaceFolders'];
/** The latest notifications that no page has heard wait for the next. */
const MOST_UNTOLD = 20;

/** What a server is told of a request that no page is there for. */
function refusal(method: string | undefined): Message {
  if (method === 'workspace/applyEdit') return { result: { applied: false, failureReason: 'No editor is open.' } };
  if (method === 'window/showDocument') return { result: { success: false } };
  if (method?.endsWith('/refresh')) return { result: null };
  return {
    error: {
      code: method?.startsWith('$/') ? CODES.methodNotFound : CODES.requestFailed,
      message: 'No editor is open.',
    },
  };
}

/** A bridge whose server outlives its socket. To the server, all the pages that lease it in turn are one client. */
export class Lease extends Bridge {
  readonly #memory: Memory;
  readonly #watched: WatchedFiles;
  readonly #open = new Set<string>();
  /** The server's requests that a page has yet to answer. */
  readonly #asked = new Map<Id, Message>();
  #untold: Message[] = [];
  #log = '';
  #offered = '[]';
  #initialize: 'unasked' | 'asked' | Message = 'unasked';
  /** The id of this page's `initialize`, while that waits. */
  #waiting: Id;
  /** Whether the page has caught up. One that takes over has not, until its `initialized`. */
  #current = false;
  /** Whether another page can use it. */
  reusable = true;

  constructor(options: BridgeOptions) {
    super(options);
    this.#memory = new Memory(options.entry.replay);
    this.#watched = new WatchedFiles(options.root, options.place.folder);
  }

  override attach(link: Link): void {
    const warm = this.#initialize !== 'unasked';
    super.attach(link);
    this.#notify('stillpoint/lease', { pid: this.options.child.pid, warm, log: this.#log });
    // A server may ask a question before it answers `initialize`, and wait for the reply.
    if (typeof this.#initialize !== 'object') this.#catchUp();
  }

  /** Leaves the server as if the page had tidied up before it went. */
  detach(): void {
    this.link = this.#waiting = undefined;
    this.#current = false;
    this.#offered = '[]';
    this.options.child.stdout.resume();
    for (const id of this.options.requests.abandon()) this.process.send({ method: '$/cancelRequest', params: { id } });
    for (const uri of this.#open)
      this.process.send({ method: 'textDocument/didClose', params: { textDocument: { uri } } });
    this.#open.clear();
    for (const [id, { method }] of this.#asked) {
      if (method === 'window/showMessageRequest') continue;
      this.#asked.delete(id);
      this.process.send({ id, ...refusal(method) });
    }
  }

  override settingsChanged(settings: SettingsByRoot): void {
    super.settingsChanged(settings);
    this.#offerWithheld();
  }

  override filesChanged(all: FileChange[]): void {
    const changes = this.#watched.eventsOf(all);
    if (changes.length > 0 && this.initialized) this.process.send({ method: WATCHING, params: { changes } });
  }

  protected override output(text: string): void {
    this.#log = (this.#log + text).slice(-limits.serverLogCharacters);
    // Nothing holds standard error back, so a flood of it mustn't queue for a slow page.
    if (!this.link?.congested) this.#notify('stillpoint/log', { text });
  }

  /** The socket is always read, so that a server that has hung can still be stopped. */
  protected override write(text: string): void {
    this.process.write(text);
  }

  protected override fromPage(message: Message, text: string): void {
    const { id, method, params } = message;
    if (method === undefined) {
      if (this.#asked.delete(id)) this.write(text);
    } else if (method === 'initialize') {
      this.#answerInitialize(message);
    } else if (method === 'initialized') {
      const first = !this.initialized;
      if (first) super.fromPage(message, text);
      if (first) this.pushSettings();
      if (!this.#current) this.#catchUp();
    } else if (method === 'stillpoint/stop') {
      this.reusable = false;
      this.link?.close();
    } else {
      const uri = documentParams.safeParse(params).data?.textDocument.uri;
      if (uri && method === 'textDocument/didOpen') this.#open.add(uri);
      if (uri && method === 'textDocument/didClose') this.#open.delete(uri);
      if (method === 'shutdown') this.reusable = false;
      super.fromPage(message, text);
    }
  }

  protected override fromServer(message: Message, text: string): void {
    const { id, method, params } = message;
    if (method === undefined || method === 'workspace/configuration') {
      super.fromServer(message, text);
      if (method) this.#offerWithheld();
    } else if (!isRequest(message)) {
      this.#hear(message, text);
    } else if (method === 'client/registerCapability' || method === 'client/unregisterCapability') {
      this.#register(message);
      this.process.send({ id, result: null });
    } else if (method === 'window/workDoneProgress/create') {
      this.process.send({ id, result: null });
    } else if (method === 'workspace/workspaceFolders') {
      this.process.send({ id, result: workspaceFolders(this.options.place.folder) });
    } else if (this.#current || method === 'window/showMessageRequest') {
      this.#asked.set(id, message);
      if (method === 'window/showDocument')
        this.tell({ ...message, params: withTrueLocations(params, this.options.admit) });
      else if (this.#current) this.link?.send(text);
    } else {
      this.process.send({ id, ...refusal(method) });
    }
  }

  #hear(message: Message, text: string): void {
    const { method, params } = message;
    const shown = method === 'window/showMessage';
    const logged = (shown || method === 'window/logMessage') && messageParams.safeParse(params).data;
    if (logged) this.output(`${logged.message.trimEnd()}\n`);
    if (method === 'window/logMessage') return;
    const remembered = this.#memory.note(message);
    if (this.#current) this.link?.send(text);
    else if (!remembered && !/^(\$|telemetry)\//.test(method ?? ''))
      this.#untold = [...this.#untold, message].slice(-MOST_UNTOLD);
  }

  #register({ method, params }: Message): void {
    const tell = (params: object): void => void (this.#current && this.tell({ id: ownId(), method, params }));
    for (const one of registerParams.safeParse(params).data?.registrations ?? []) {
      if (one.method === WATCHING) this.#watched.register(one.id, one.registerOptions);
      if (OWN.includes(one.method)) continue;
      this.#memory.register(one);
      tell({ registrations: [one] });
    }
    for (const one of unregisterParams.safeParse(params).data?.unregisterations ?? []) {
      if (one.method === WATCHING) this.#watched.unregister(one.id);
      if (OWN.includes(one.method)) continue;
      this.#memory.unregister(one);
      tell({ unregisterations: [one] });
    }
  }

  #answerInitialize({ id, params }: Message): void {
    const { place, entry } = this.options;
    this.#waiting = id;
    if (typeof this.#initialize === 'object') this.tell({ ...this.#initialize, id });
    if (this.#initialize !== 'unasked') return;
    this.#initialize = 'asked';
    this.process.request(
      'initialize',
      initializeParams(params, place.folder, entry.initializationOptions),
      (answer) => {
        this.#initialize = answer;
        this.version = initializeResult.safeParse(answer.result).data?.serverInfo.version;
        if (answer.error) this.reusable = false;
        if (this.#waiting !== undefined) this.tell({ ...answer, id: this.#waiting });
      },
    );
  }

  #catchUp(): void {
    this.#current = true;
    for (const message of [...this.#memory.recall(), ...this.#untold.splice(0), ...this.#asked.values()])
      this.tell(message);
    this.#offerWithheld();
  }

  #offerWithheld(): void {
    const settings = this.options.settings.withheld;
    const offered = JSON.stringify(settings);
    if (!this.#current || offered === this.#offered) return;
    this.#offered = offered;
    this.#notify('stillpoint/withheld', { settings });
  }

  #notify<M extends keyof LeaseNotifications>(method: M, params: LeaseNotifications[M]): void {
    this.tell({ method, params });
  }
}
