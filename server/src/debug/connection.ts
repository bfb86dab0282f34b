import type { Readable, Writable } from 'node:stream';
import { z } from 'zod';
import type { Dap } from '#shared/debug/dap.ts';
import { Failure, messageOf } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { withoutKeys } from '../gateway/keys.ts';
import { FrameReader, frame } from '../process/framing.ts';
import { checkEvent, checkResponse } from './bodies.ts';
import type { Trace } from './trace.ts';

const messageSchema = z.discriminatedUnion('type', [
  z.looseObject({
    type: z.literal('response'),
    request_seq: z.number(),
    success: z.boolean().catch(false),
    message: z.string().optional().catch(undefined),
  }),
  z.looseObject({ type: z.literal('event'), event: z.string() }),
  z.looseObject({ type: z.literal('request'), seq: z.number(), command: z.string() }),
]);

/** Enough of a bad message to know it by. The inspector has the rest. */
const QUOTED_CHARACTERS = 200;

export interface AdapterListener {
  event(event: Dap.Event): void;
  /** Answers a reverse request with its body, or rejects. */
  request(request: Dap.Request): Promise<unknown>;
  /** Text on the stream that isn't a message. */
  stray(text: string): void;
  /** The adapter did something wrong that the session can outlive. `what` follows its name in a sentence. */
  misbehaved(what: string): void;
  /** Called once, after the last message. `failure` is set if the adapter broke the protocol. */
  closed(failure?: Failure): void;
  trace?: Trace | undefined;
}

interface Pending {
  command: string;
  overdue: NodeJS.Timeout;
  resolve(response: Dap.Response): void;
  reject(error: Failure): void;
}

/** The raw protocol to one adapter: numbers requests, pairs responses, and hands on the rest in order. */
export class Connection {
  readonly #output: Writable;
  readonly #listener: AdapterListener;
  readonly #pending = new Map<number, Pending>();
  /** The requests that the user has been told are overdue. */
  readonly #told = new Set<string>();
  /** Each gives `true` if the next must wait for a later turn of the event loop. */
  #inbox: (() => boolean)[] = [];
  #waiting = false;
  #seq = 0;
  #closed = false;

  constructor(input: Readable, output: Writable, listener: AdapterListener) {
    this.#output = output;
    this.#listener = listener;
    const reader = new FrameReader(
      (text) => this.#inbox.push(() => this.#receive(withoutKeys(text))),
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
      this.#pending.set(seq, { command, overdue: this.#await(command), resolve, reject });
      this.#write({ seq, type: 'request', command, arguments: args });
    });
    return { seq, response };
  }

  /** A slow answer may still come, so the user is only told. */
  #await(command: string): NodeJS.Timeout {
    const tell = (): void => {
      // These last as long as a build, or as the wait for a program to connect.
      if (command === 'launch' || command === 'attach' || this.#told.has(command)) return;
      this.#told.add(command);
      this.#listener.misbehaved(
        `has not answered ${command} for ${limits.adapterAnswerMs / 1000} seconds. Stop ends it.`,
      );
    };
    return setTimeout(tell, limits.adapterAnswerMs).unref();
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
    const pause = inbox.findIndex((step) => !this.#closed && this.#take(step));
    if (pause < 0) return;
    // Code that awaits a response must run before the event that follows it, even if both came in one chunk.
    this.#inbox = inbox.slice(pause + 1);
    this.#waiting = true;
    setImmediate(() => {
      this.#waiting = false;
      this.#deliver();
    });
  }

  /** What one adapter sends may end its own session, but never the gateway. */
  #take(step: () => boolean): boolean {
    try {
      return step();
    } catch (error) {
      return this.#close(new Failure('tool-failed', `A message of the adapter could not be used: ${messageOf(error)}`));
    }
  }

  #receive(text: string): boolean {
    this.#listener.trace?.('from', text);
    let message: Dap.ProtocolMessage;
    try {
      message = { seq: 0, ...messageSchema.parse(JSON.parse(text)) };
    } catch {
      return this.#ignore('it is not DAP', text);
    }
    if (message.type === 'event') {
      const event = checkEvent(message as Dap.Event);
      if (typeof event === 'string') return this.#ignore(event, text);
      this.#listener.event(event);
    }
    if (message.type === 'request') void this.#answer(message as Dap.Request);
    if (message.type !== 'response') return false;
    const response = message as Dap.Response;
    const asked = this.#pending.get(response.request_seq);
    clearTimeout(asked?.overdue);
    asked?.resolve(checkResponse(asked.command, response));
    return this.#pending.delete(response.request_seq);
  }

  #ignore(why: string, text: string): false {
    const quoted = text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text;
    this.#listener.misbehaved(`sent a message that was ignored, since ${why}: ${quoted}`);
    return false;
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
    for (const { overdue, reject } of this.#pending.values()) {
      clearTimeout(overdue);
      reject(gone());
    }
    this.#pending.clear();
    this.#listener.closed(failure);
    return false;
  }
}

function gone(): Failure {
  return new Failure('disconnected', 'The debug adapter has ended.');
}
