import { EventEmitter, once } from 'node:events';
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping.js';
import { Failure } from '#shared/errors.ts';
import { within } from '../../process/deadline.ts';
import { InspectorSocket } from './socket.ts';

export interface WorkerInfo {
  workerId: string;
  title: string;
  url: string;
}

/** Carries the inspector's messages, as JSON text. */
export interface Channel {
  listen(onMessage: (text: string) => void, onClose: () => void): void;
  send(text: string): void;
  close(): void;
}

interface Commands extends ProtocolMapping.Commands {
  'NodeRuntime.enable': { paramsType: []; returnType: unknown };
  'NodeRuntime.notifyWhenWaitingForDisconnect': { paramsType: [{ enabled: boolean }]; returnType: unknown };
  'NodeWorker.detach': { paramsType: [{ sessionId: string }]; returnType: unknown };
  'NodeWorker.enable': { paramsType: [{ waitForDebuggerOnStart: boolean }]; returnType: unknown };
  'NodeWorker.sendMessageToWorker': { paramsType: [{ sessionId: string; message: string }]; returnType: unknown };
}

interface Events extends ProtocolMapping.Events {
  'NodeRuntime.waitingForDebugger': [];
  'NodeRuntime.waitingForDisconnect': [];
  'NodeWorker.attachedToWorker': [{ sessionId: string; workerInfo: WorkerInfo; waitingForDebugger: boolean }];
  'NodeWorker.detachedFromWorker': [{ sessionId: string }];
  'NodeWorker.receivedMessageFromWorker': [{ sessionId: string; message: string }];
  /** The last moment at which something can be posted. */
  closing: [];
  close: [];
}

interface Message {
  id?: number;
  result?: unknown;
  error?: { message: string };
  method?: string;
  params?: unknown;
}

const LAST_REPLY_MS = 500;

const ended = (): Failure => new Failure('disconnected', 'The program has ended.');

/** A typed connection to one inspector target. Closing it fails its pending requests. */
export class Inspector {
  /** Set from Pause to its stop. A message that Node gets just as it pauses can leave it deaf to all others. */
  pausing = false;
  /** Resolves when the target has ended or been let go. */
  readonly closed: Promise<unknown>;
  /** After `close`, resolves when the connection itself is gone. */
  hungUp: Promise<void> = Promise.resolve();
  readonly #socket: Channel;
  readonly #events = new EventEmitter();
  readonly #pending = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #lastId = 0;
  #closed = false;

  static async connect(url: string): Promise<Inspector> {
    return new Inspector(await InspectorSocket.open(url));
  }

  constructor(socket: Channel) {
    this.#socket = socket;
    this.closed = once(this.#events, 'close');
    socket.listen(
      (text) => this.#receive(JSON.parse(text) as Message),
      () => this.close(),
    );
  }

  get isOpen(): boolean {
    return !this.#closed;
  }

  send<Method extends keyof Commands>(
    method: Method,
    ...[params]: Commands[Method]['paramsType']
  ): Promise<Commands[Method]['returnType']> {
    if (this.#closed) return Promise.reject(ended());
    const id = ++this.#lastId;
    this.#socket.send(JSON.stringify({ id, method, params }));
    return new Promise((resolve, reject) => this.#pending.set(id, { resolve, reject }));
  }

  /** Sends a request whose failure can only mean that the program has moved on or ended. */
  post<Method extends keyof Commands>(method: Method, ...params: Commands[Method]['paramsType']): void {
    this.send(method, ...params).catch(() => {});
  }

  on<Name extends keyof Events>(name: Name, listener: (params: Events[Name][0]) => void): void {
    this.#events.on(name, listener);
  }

  close(): void {
    if (this.#closed) return;
    const before = this.#lastId;
    this.#events.emit('closing');
    this.#closed = true;
    // Node may crash if its socket closes while it is answering, so those last requests get their replies.
    if (this.#lastId === before) this.#socket.close();
    else this.hungUp = within(LAST_REPLY_MS, once(this.#events, 'answered')).then(() => this.#socket.close());
    for (const { reject } of this.#pending.values()) reject(ended());
    this.#pending.clear();
    this.#events.emit('close');
  }

  #receive({ id, result, error, method, params }: Message): void {
    if (this.#closed && id === this.#lastId) this.#events.emit('answered');
    if (this.#closed) return;
    if (method) this.#events.emit(method, params);
    if (id === undefined) return;
    const request = this.#pending.get(id);
    this.#pending.delete(id);
    if (error) request?.reject(new Failure('request-failed', error.message));
    else request?.resolve(result);
  }
}
