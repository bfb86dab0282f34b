import type { Socket } from 'node:net';
import { basename, sep } from 'node:path';
import { limits } from '#shared/limits.ts';
import type { Client } from '../client.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { type Listener, listen, newSecret } from './listener.ts';

/** A process or a worker thread that can have a session of its own. */
export interface Child {
  name: string;
  inspector: Inspector;
  /** A thread has none. */
  pid?: number;
  entry?: string | undefined;
  waits: boolean;
  /** Lets it run without a debugger. */
  release(): void;
  end(): Promise<void>;
}

/** A file of a package has a name that says little without the package's, such as `forks.js`. */
export function titleOf(path: string): string {
  const [, owner] = /.*node_modules\/((?:@[^/]+\/)?[^/]+)\//.exec(path.replaceAll(sep, '/')) ?? [];
  const file = basename(path);
  if (!owner) return file;
  return file.startsWith(`${owner}.`) ? owner : `${owner}: ${file}`;
}

/** What all the sessions of one launch or attach have in common. */
export interface Heritage {
  request: 'launch' | 'attach';
  configuration: object;
  /** Paths as the client names them. */
  known: string[];
}

/** What a child's configuration holds as `__child`: where its session is served, and the secret that opens it. */
export interface Ticket {
  port: number;
  secret: string;
}

export function ticketIn(args: object): Ticket | undefined {
  const { port, secret } = Reflect.get(args, '__child') ?? {};
  return Number.isInteger(port) && typeof secret === 'string' ? { port, secret } : undefined;
}

type Serve = (socket: Socket, trust: () => void, tree: Tree) => void;

/** Has clients start sessions for children, and serves those sessions from this adapter. */
export class Tree {
  readonly heritage: Heritage;
  readonly #serve: Serve;
  readonly #offered = new Map<string, Child>();
  #listener: Promise<Listener> | undefined;

  constructor(heritage: Heritage, serve: Serve) {
    this.heritage = heritage;
    this.#serve = serve;
  }

  /** A child whose session the client refuses, or never starts, runs without one. */
  async offer(child: Child, client: Client): Promise<void> {
    const secret = newSecret();
    const giveUp = (): void => this.claim(secret)?.release();
    this.#offered.set(secret, child);
    setTimeout(giveUp, limits.adapterStartMs).unref();
    try {
      this.#listener ??= listen((socket, trust) => this.#serve(socket, trust, this));
      const __child: Ticket = { port: (await this.#listener).port, secret };
      const { request } = this.heritage;
      await client.ask('startDebugging', { request, configuration: { name: child.name, __child } });
    } catch {
      giveUp();
    }
  }

  /** Each secret works once. */
  claim(secret: string): Child | undefined {
    const child = this.#offered.get(secret);
    this.#offered.delete(secret);
    return child;
  }

  async close(): Promise<void> {
    (await this.#listener?.catch(() => undefined))?.close();
  }
}
