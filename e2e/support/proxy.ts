import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export interface DelayProxy {
  port: number;
  /** Added to every round trip. */
  delayMs: number;
  /** The bytes delivered, both ways, up to a time on the clock of `Date.now`. */
  bytesUntil(time: number): number;
  /** Drops every connection, and refuses new ones until `restore`. */
  cut(): void;
  /**
   * Holds back, without a sign, all that is sent on connections whose first line passes `which`. They stay so until
   * `release`, and new ones join them until `restore`.
   */
  stall(which?: (firstLine: string) => boolean): void;
  restore(): void;
  /** Delivers, late, what stalled connections hold, and ends them. Resolves when the target has read it all. */
  release(): Promise<unknown>;
  /** Drops the connections on which nothing has moved since the last call, as a proxy with a time limit does. */
  dropIdle(): void;
  close(): void;
}

interface Connection {
  ends: [client: Socket, upstream: Socket];
  firstLine: string;
  moved: boolean;
  /** Set while it is stalled. */
  held?: (() => void)[] | undefined;
}

/** A forwarded loopback port whose link can be slowed, stalled or cut. */
export async function startProxy(targetPort: number): Promise<DelayProxy> {
  const connections = new Set<Connection>();
  const traffic: { at: number; bytes: number }[] = [];
  let down = false;
  let stalls: ((firstLine: string) => boolean) | undefined;
  const drop = ({ ends }: Connection): void => {
    for (const socket of ends) socket.destroy();
  };
  const forward = (connection: Connection, from: Socket, to: Socket): void => {
    let queue = Promise.resolve();
    const later = (action: () => void): void => {
      const due = performance.now() + proxy.delayMs / 2;
      queue = queue.then(async () => {
        if (due > performance.now()) await sleep(Math.ceil(due - performance.now()));
        if (connection.held) connection.held.push(action);
        else action();
      });
    };
    from.setNoDelay(true);
    from.on('data', (chunk) =>
      later(() => {
        traffic.push({ at: Date.now(), bytes: chunk.length });
        connection.moved = true;
        to.write(chunk);
      }),
    );
    from.on('error', () => {});
    from.on('close', () => {
      if (to.destroyed) connections.delete(connection);
      later(() => to.end());
    });
  };
  const server = createServer((client) => {
    if (down) return void client.destroy();
    const upstream = connect(targetPort, '127.0.0.1');
    const connection: Connection = { ends: [client, upstream], firstLine: '', moved: true };
    connections.add(connection);
    client.once('data', (chunk) => {
      connection.firstLine = chunk.toString('latin1', 0, chunk.indexOf('\r'));
      if (stalls?.(connection.firstLine)) connection.held = [];
    });
    forward(connection, client, upstream);
    forward(connection, upstream, client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy: DelayProxy = {
    port: (server.address() as AddressInfo).port,
    delayMs: 0,
    bytesUntil: (time) => traffic.reduce((sum, { at, bytes }) => (at <= time ? sum + bytes : sum), 0),
    cut() {
      down = true;
      for (const connection of connections) drop(connection);
    },
    stall(which = () => true) {
      stalls = which;
      for (const connection of connections) if (which(connection.firstLine)) connection.held ??= [];
    },
    restore() {
      down = false;
      stalls = undefined;
    },
    release() {
      const stalled = [...connections].filter(({ held }) => held);
      const closing = stalled.map(
        ({ ends: [, upstream] }) => upstream.closed || new Promise((done) => upstream.on('close', done)),
      );
      for (const connection of stalled) {
        for (const action of connection.held ?? []) action();
        connection.held = undefined;
        connection.ends[1].end();
      }
      return Promise.all(closing);
    },
    dropIdle() {
      for (const connection of connections) {
        if (!connection.moved) drop(connection);
        connection.moved = false;
      }
    },
    close() {
      proxy.cut();
      server.close();
    },
  };
  return proxy;
}
