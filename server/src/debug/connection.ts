import type { Readable, Writable } from 'node:stream';
import { z } from 'zod';
import type { Dap } from '#shared/debug/dap.ts';
import { Failure, messageOf } from '#shared/errors.ts';
import { FrameReader, frame } from '../process/framing.ts';
import type { Trace } from './trace.ts';

const messageSchema = z.discriminatedUnion('type', [
  z.looseObject({ type: z.literal('response'), request_seq: z.number(), success: z.boolean() }),
  z.looseObject({ type: z.literal('event'), event: z.string() }),
  z.looseObject({ type: z.literal('request'), seq: z.number(), command: z.string() }),
]);

export interface AdapterListener {
  event(event: Dap.Event): void;
  /** Answers a reverse request with its body, or rejects. */
  request(request: Dap.Request): Promise<unknown>;
  /** Text on the stream that isn't a message. */
  stray(text: string): void;
  /** Called once, after the last message. `failure` is set if the adapter broke the protocol. */
  closed(failure?: Failure): void;
  trace?: Trace | undefined;
}

interface Pending {
  resolve(response: Dap.Response): void;
  reject(error: Failure): void;
}

/** The raw protocol to one adapter: numbers requests, pairs responses, and hands on the rest in order. */
export class Connection {
  readonly #output: Writable;
  readonly #listener: AdapterListener;
  readonly #pending = new Map<number, Pending>();
  /** Each gives `true` if the next must wait for a later turn of the event loop. */
  #inbox: (() => boolean)[] = [];
  #waiting = false;
  #seq = 0;
  #closed = false;

  constructor(input: Readable, output: Writable, listener: AdapterListener) {
    this.#output = output;
    this.#listener = listener;
    const reader = new FrameReader(
      (text) => this.#inbox.push(() => this.#receive(text)),
      (text) => this.#inbox.push(() => this.#stray(text)),
    );
    input.on('data', (chunk: Buffer) => {
      try {
        if (!this.#closed) reader.push(chunk);
      } catch (error) {
        const failure = new Failure('tool-failed', `The adapter broke the protocol. ${messageOf(error)}`);
        this.#inbox.push(() => this.#close(failure));
      }
      this.#deliver();
    });
    input.on('error', () => {});
    input.on('close', () => {
      this.#inbox.push(() => this.#close());
      this.#deliver();
    });
  }

  /** Gives the response, error or not. It rejects only if the connection closes first. */
  request(command: string, args: unknown): { seq: number; response: Promise<Dap.Response> } {
    const seq = ++this.#seq;
    const response = new Promise<Dap.Response>((resolve, reject) => {
      if (this.#closed) return reject(gone());
      this.#pending.set(seq, { resolve, reject });
      this.#write({ seq, type: 'request', command, arguments: args });
    });
    return { seq, response };
  }

  #write(message: object): void {
    if (this.#closed) return;
    const text = JSON.stringify(message);
    this.#listener.trace?.('to', text);
    this.#output.write(frame(text));
  }

  #deliver(): void {
    if (this.#waiting) return;
    const inbox = this.#inbox;
    this.#inbox = [];
    const pause = inbox.findIndex((step) => !this.#closed && step());
    if (pause < 0) return;
    // Code that awaits a response must run before the event that follows it, even if both came in one chunk.
    this.#inbox = inbox.slice(pause + 1);
    this.#waiting = true;
    setImmediate(() => {
      this.#waiting = false;
      this.#deliver();
    });
  }

  #receive(text: string): boolean {
    let message: Dap.ProtocolMessage;
    try {
      message = { seq: 0, ...messageSchema.parse(JSON.parse(text)) };
    } catch {
      return this.#stray(`${text}\n`);
    }
    this.#listener.trace?.('from', text);
    if (message.type === 'event') this.#listener.event(message as Dap.Event);
    if (message.type === 'request') void this.#answer(message as Dap.Request);
    if (message.type !== 'response') return false;
    const response = message as Dap.Response;
    this.#pending.get(response.request_seq)?.resolve(response);
    return this.#pending.delete(response.request_seq);
  }

  #stray(text: string): false {
    this.#listener.stray(text);
    return false;
  }

  async #answer(request: Dap.Request): Promise<void> {
    const outcome = await this.#listener.request(request).then(
      (body) => ({ success: true, body }),
      (error: unknown) => ({ success: false, message: messageOf(error) }),
    );
    this.#write({ seq: ++this.#seq, type: 'response', request_seq: request.seq, command: request.command, ...outcome });
  }

  #close(failure?: Failure): false {
    this.#closed = true;
    for (const { reject } of this.#pending.values()) reject(gone());
    this.#pending.clear();
    this.#listener.closed(failure);
    return false;
  }
}

function gone(): Failure {
  return new Failure('disconnected', 'The debug adapter has ended.');
}
