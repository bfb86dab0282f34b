import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { limits } from '#shared/limits.ts';

/** Far more than it takes to name a secret. */
const STRANGER_BYTES = 64 * 1024;

export interface Listener {
  port: number;
  /** Ends its connections too. */
  close(): void;
}

/** Listens on loopback, where any user can connect: a connection is cut unless `trust` is soon called for it. */
export async function listen(accept: (socket: Socket, trust: () => void) => void): Promise<Listener> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    const timer = setTimeout(() => socket.destroy(), limits.adapterStartMs).unref();
    const measure = (): unknown => socket.bytesRead > STRANGER_BYTES && socket.destroy();
    sockets.add(socket);
    // An error is followed by `close`.
    socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    accept(socket.on('data', measure), () => {
      clearTimeout(timer);
      socket.off('data', measure);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    close: () => {
      server.close();
      for (const socket of sockets) socket.destroySoon();
    },
  };
}

/** A secret that can't be guessed. */
export const newSecret = (): string => crypto.randomUUID();
