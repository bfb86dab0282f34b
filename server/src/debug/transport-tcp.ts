import { once } from 'node:events';
import { type AddressInfo, createServer, Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { within } from '../process/deadline.ts';
import type { Transport } from './transport.ts';

export const LOOPBACK = '127.0.0.1';
/** Stands for a free port in an adapter's arguments and environment. */
export const PORT = '${port}';

/** A server that the user or a task has just started may not be listening yet. */
const PATIENCE_MS = 3000;
const RETRY_MS = 25;
/** How long the adapter has to answer `disconnect`. */
const FAREWELL_MS = 1500;

export interface Address {
  host: string;
  port: number;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Connects, trying again while the connection is refused, until `signal` aborts. */
export async function dial(address: Address, signal: AbortSignal): Promise<Socket> {
  for (;;) {
    signal.throwIfAborted();
    // A step is a few small messages, each of which Nagle's algorithm would hold back.
    const socket = new Socket().setNoDelay().on('error', () => {});
    try {
      await once(socket.connect(address), 'connect', { signal });
      return socket;
    } catch (error) {
      socket.destroy();
      if (systemCode(error) !== 'ECONNREFUSED') throw error;
    }
    await sleep(RETRY_MS, undefined, { signal });
  }
}

/** Connects to an adapter that isn't this session's to end. */
export async function connectTo(name: string, address: Address, signal: AbortSignal): Promise<Transport> {
  const where = `${address.host}:${address.port}`;
  const patience = AbortSignal.timeout(PATIENCE_MS);
  const socket = await dial(address, AbortSignal.any([signal, patience])).catch((error: unknown) => {
    signal.throwIfAborted();
    const cause = patience.aborted ? 'nothing is listening there' : messageOf(error);
    throw new Failure('tool-failed', `${name} could not be reached at ${where}: ${cause}.`);
  });
  return {
    input: socket,
    output: socket,
    address,
    errorTail: () => '',
    stop: async (farewell) => {
      await within(
        FAREWELL_MS,
        farewell().catch(() => {}),
      );
      socket.destroy();
    },
    crash: async () =>
      new Failure('tool-failed', `${name} at ${where} closed the connection in the middle of the session.`),
  };
}
