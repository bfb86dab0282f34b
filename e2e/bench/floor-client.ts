// The least that a client must ask of an adapter to show a step: the floor under any IDE.
import { EventEmitter, once } from 'node:events';
import { connect } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { errorText, type Send } from '#shared/debug/dap.ts';
import { Connection } from '../../server/src/debug/connection.ts';
import { type Child, type Command, startChild } from '../../server/src/process/child.ts';
import { FIRST_STOP, type Stop } from './fixture.ts';

const GIVE_UP_MS = 30_000;

export interface Bare {
  adapter: Command;
  /** It prints a port to connect to, and doesn't speak on stdio. */
  listens?: boolean;
  launch: object;
  /** Runs before the program does. */
  prime?(send: Send): Promise<void>;
}

async function streamsOf({ stdout, stdin }: Child, listens = false): Promise<[Readable, Writable]> {
  if (!listens) return [stdout, stdin];
  const port = Number(/:(\d+)\s*$/m.exec(`${await once(stdout, 'data')}`)?.[1]);
  const socket = connect(port, '127.0.0.1').setNoDelay(true);
  await once(socket, 'connect');
  return [socket, socket];
}

export class FloorClient {
  readonly #events = new EventEmitter();
  readonly #child: Child;
  readonly #connection: Connection;
  #threadId = 0;

  static async open({ adapter, listens }: Bare): Promise<FloorClient> {
    const child = await startChild(adapter);
    return new FloorClient(child, await streamsOf(child, listens));
  }

  private constructor(child: Child, streams: [Readable, Writable]) {
    this.#child = child;
    this.#connection = new Connection(...streams, {
      event: ({ event, body }) => void this.#events.emit(event, body),
      request: async () => {},
      stray: () => {},
      misbehaved: () => {},
      closed: () => {},
    });
  }

  /** Runs the program up to its first stop, which is in the file at `path`. */
  async launch({ launch, prime }: Bare, path: string): Promise<void> {
    const configure = async (): Promise<void> => {
      await this.#send('setBreakpoints', { source: { path }, breakpoints: [{ line: FIRST_STOP.line }] });
      await prime?.(this.#send);
      await this.#send('configurationDone', {});
    };
    const client = { adapterID: 'floor', pathFormat: 'path', linesStartAt1: true, columnsStartAt1: true };
    await Promise.all([
      this.#next('initialized').then(configure),
      this.#reach(FIRST_STOP),
      this.#send('initialize', client).then(() => this.#send('launch', launch)),
    ]);
  }

  /** Gives the time from sending `next` to having the line and the value. */
  async step(stop: Stop): Promise<number> {
    const began = performance.now();
    await Promise.all([this.#reach(stop), this.#send('next', { threadId: this.#threadId })]);
    return performance.now() - began;
  }

  async close(): Promise<void> {
    await this.#child.stop();
  }

  async #next(event: string): Promise<{ threadId: number }> {
    return (await once(this.#events, event, { signal: AbortSignal.timeout(GIVE_UP_MS) }))[0];
  }

  async #reach({ line, name, value }: Stop): Promise<void> {
    this.#threadId = (await this.#next('stopped')).threadId;
    const [frame] = (await this.#send('stackTrace', { threadId: this.#threadId, levels: 20 })).stackFrames;
    const [scope] = (await this.#send('scopes', { frameId: frame?.id ?? 0 })).scopes;
    const { variables } = await this.#send('variables', { variablesReference: scope?.variablesReference ?? 0 });
    if (frame?.line !== line || !variables.some((one) => one.name === name && one.value === value))
      throw new Error(`The bare client did not reach line ${line} with ${name} = ${value}.`);
  }

  readonly #send: Send = async (command, args) => {
    const response = await this.#connection.request(command, args).response;
    if (!response.success) throw new Error(`${command}: ${errorText(response)}`);
    return response.body;
  };
}
