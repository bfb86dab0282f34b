import type { Failure } from '#shared/errors.ts';
import type { FileChange } from '#shared/events.ts';
import type { ServerPlace } from '#shared/language.ts';
import type { ServerEntry } from '#shared/presets.ts';
import { isRecord } from '../config/jsonc.ts';
import type { Link } from '../gateway/link.ts';
import type { Traffic } from '../inspector/traffic.ts';
import type { Child } from '../process/child.ts';
import type { SettingsByRoot } from '../settings/for-servers.ts';
import type { Requests } from './requests.ts';
import { codeFor, isRequest, type Message, parseMessage, textOf } from './rpc.ts';
import { ServerProcess } from './server-process.ts';
import type { SettingsFeed } from './settings-feed.ts';

export interface BridgeOptions {
  place: ServerPlace;
  root: string;
  /** With its variables filled in. */
  entry: ServerEntry;
  child: Child;
  traffic: Traffic;
  /** Tells it from others of its name in the inspector. */
  detail: string;
  settings: SettingsFeed;
  requests: Requests;
  /** Lets the page open a file that the server points to. */
  admit(path: string): string;
}

/** Carries LSP between one socket and one server's stdio. Most messages pass as the text that they came as. */
export class Bridge {
  protected readonly options: BridgeOptions;
  protected readonly process: ServerProcess;
  protected link: Link | undefined;
  /** From `initialized` until `shutdown`. At other times the gateway may send the server nothing but `exit`. */
  protected initialized = false;
  /** What the server said of itself. */
  version: string | undefined;

  constructor(options: BridgeOptions) {
    const { child, place, detail, traffic } = options;
    this.options = options;
    this.process = new ServerProcess(child, { name: place.name, detail }, traffic, {
      message: (message, text) => this.fromServer(message, text),
      output: (text, stream) => this.output(text, stream),
    });
    child.stdout.on('data', () => this.link?.throttle(child.stdout));
    child.stdin.on('drain', () => this.link?.resume());
  }

  /** Resolves when the process is gone, with what to say if nobody asked for that. */
  get ended(): Promise<Failure> {
    return this.process.ended;
  }

  attach(link: Link): void {
    this.link = link;
    link.onMessage((text) => {
      if (this.link !== link) return;
      const message = parseMessage(text);
      if (message) return this.fromPage(message, text);
      this.tell({ id: null, error: { code: codeFor(text), message: 'Each frame must hold one JSON-RPC message.' } });
    });
    link.resume();
  }

  stop(): Promise<unknown> {
    this.link = undefined;
    this.options.child.stdout.resume();
    return this.process.stop(this.initialized);
  }

  settingsChanged(settings: SettingsByRoot): void {
    if (this.options.settings.update(settings) && this.initialized) this.pushSettings();
  }

  /** A plain client watches files by itself. */
  filesChanged(_changes: FileChange[]): void {}

  protected pushSettings(): void {
    this.process.send({ method: 'workspace/didChangeConfiguration', params: { settings: this.options.settings.all } });
  }

  protected tell(message: Message): void {
    this.link?.send(textOf(message));
  }

  protected output(message: string, stream: 'stdout' | 'stderr'): void {
    if (stream === 'stdout') this.tell({ method: 'window/logMessage', params: { type: 4, message } });
  }

  protected write(text: string): void {
    if (!this.process.write(text)) this.link?.pause();
  }

  protected fromPage(message: Message, text: string): void {
    const { requests, entry } = this.options;
    const { method, params } = message;
    if (method === 'initialized') this.initialized = true;
    if (method === 'shutdown') this.initialized = false;
    if (method === 'initialize' && isRecord(params) && entry.initializationOptions !== undefined) {
      const filled = { ...message, params: { initializationOptions: entry.initializationOptions, ...params } };
      this.write(requests.ask(filled, textOf(filled)));
    } else if (method === '$/cancelRequest') this.write(requests.cancel(message));
    else this.write(isRequest(message) ? requests.ask(message, text) : text);
  }

  protected fromServer(message: Message, text: string): void {
    const { id, method, params } = message;
    if (method === 'workspace/configuration') {
      this.process.send({ id, result: this.options.settings.answer(params) });
      return;
    }
    const passed = method ? text : this.options.requests.answer(message, text);
    if (passed) this.link?.send(passed);
  }
}
