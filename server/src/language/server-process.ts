import { randomUUID } from 'node:crypto';
import { StringDecoder } from 'node:string_decoder';
import { Failure, messageOf } from '#shared/errors.ts';
import type { Tap, Traffic } from '../inspector/traffic.ts';
import { type Child, describeExit } from '../process/child.ts';
import { FrameReader, frame } from '../process/framing.ts';
import { type Id, type Message, parseMessage, textOf } from './rpc.ts';

export interface Listener {
  message(message: Message, text: string): void;
  /** What it printed that is no message. */
  output(text: string, stream: 'stdout' | 'stderr'): void;
}

/** A language server's stdio as messages, all of which the inspector sees. */
export class ServerProcess {
  readonly child: Child;
  /** Resolves when it is gone, with what to say if nobody asked for that. */
  readonly ended: Promise<Failure>;
  readonly #tap: Tap;
  readonly #asked = new Map<Id, (answer: Message) => void>();

  constructor(child: Child, { name, detail }: { name: string; detail: string }, traffic: Traffic, listener: Listener) {
    this.child = child;
    this.#tap = traffic.tap({
      protocol: 'lsp',
      name,
      detail,
      send: ({ method, params, notification }) =>
        notification ? this.send({ method, params }) : this.request(method, params, () => {}),
    });
    const stray = (text: string): void => {
      this.#tap.note('stderr', text);
      listener.output(text, 'stdout');
    };
    const reader = new FrameReader((text) => {
      const message = parseMessage(text);
      if (!message) return stray(text);
      this.#tap.note('from', text);
      const asker = message.method ? undefined : this.#asked.get(message.id);
      if (!asker) return listener.message(message, text);
      this.#asked.delete(message.id);
      asker(message);
    }, stray);
    let broken: Failure | undefined;
    child.stdout.on('data', (chunk: Buffer) => {
      try {
        if (!broken) reader.push(chunk);
      } catch (error) {
        broken = new Failure('tool-failed', `${name} broke the protocol. ${messageOf(error)}`);
        void child.stop();
      }
    });
    const decoder = new StringDecoder();
    child.stderr.on('data', (chunk: Buffer) => {
      const text = decoder.write(chunk);
      this.#tap.note('stderr', text);
      listener.output(text, 'stderr');
    });
    this.ended = child.exited.then((exit) => {
      this.#tap.end();
      const more = { detail: child.errorTail, remedy: 'stillpoint doctor' };
      return broken ?? new Failure('tool-failed', `${name} ${describeExit(exit)}.`, more);
    });
  }

  /** Tells whether there is room for more. */
  write(text: string): boolean {
    this.#tap.note('to', text);
    return this.child.stdin.write(frame(text));
  }

  send(message: Message): void {
    this.write(textOf(message));
  }

  /** Asks for the gateway itself. A callback, so that the answer keeps its place among the server's messages. */
  request(method: string, params: unknown, answered: (answer: Message) => void): void {
    const id = ownId();
    this.#asked.set(id, answered);
    this.send({ id, method, params });
  }

  stop(initialized: boolean): Promise<unknown> {
    const exit = (): void => this.send({ method: 'exit' });
    return this.child.stop(() => {
      if (initialized) this.request('shutdown', undefined, exit);
      else exit();
      return this.child.exited;
    });
  }
}

/** An id that no client or server has chosen. */
export function ownId(): string {
  return `stillpoint/${randomUUID().slice(0, 13)}`;
}
