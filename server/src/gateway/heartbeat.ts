// Keeps proxies from dropping a quiet socket, and lets each end find that the other has vanished without closing.
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import type { WebSocket } from 'ws';
import { Failure } from '#shared/errors.ts';
import { ATTEMPT_PARAMETER, BEAT, BEAT_MS, LINK_PARAMETER } from '#shared/heartbeat.ts';

const PING_MS = 20_000;
/** The pings that a peer may leave unanswered while they wait behind a backlog that doesn't move. */
const MISSED_BEHIND = 6;

function ping(socket: WebSocket, raw: Duplex): void {
  let [missed, backlog] = [0, 0];
  // Any bytes will do, since the answer may be behind a long message.
  raw.on('data', () => {
    missed = 0;
  });
  const timer = setInterval(() => {
    if (socket.isPaused || socket.bufferedAmount < backlog) missed = 0;
    backlog = socket.bufferedAmount;
    if (missed++ >= (backlog > 0 ? MISSED_BEHIND : 1)) socket.terminate();
    else socket.ping();
  }, PING_MS);
  socket.on('close', () => clearInterval(timer));
}

function beat(socket: WebSocket): void {
  // What is waiting to be sent is as good a sign.
  const send = (): void => void (socket.bufferedAmount === 0 && socket.send(BEAT));
  const timer = setInterval(send, BEAT_MS);
  socket.on('close', () => clearInterval(timer));
  send();
}

function openingOf({ url }: IncomingMessage): { name: string; attempt: number } {
  const query = new URLSearchParams(url?.split('?')[1]);
  return { name: query.get(LINK_PARAMETER) ?? '', attempt: Number(query.get(ATTEMPT_PARAMETER)) };
}

export function keepSocketsAlive(app: FastifyInstance): void {
  const named = new Map<string, { socket: WebSocket; attempt: number }>();
  // An opening that was held up on its way must not take the place of the one that the page made after it.
  app.addHook('preHandler', async ({ ws, raw }) => {
    if (!ws) return;
    const { name, attempt } = openingOf(raw);
    const known = named.get(name);
    if (known && attempt < known.attempt) throw new Failure('wrong-state', 'This socket has been opened anew since.');
  });
  app.websocketServer.on('connection', (socket, request) => {
    ping(socket, request.socket);
    const { name, attempt } = openingOf(request);
    if (!name) return;
    // The page has given that one up, and the user may give again a command that is still on its way there.
    named.get(name)?.socket.removeAllListeners('message').terminate();
    named.set(name, { socket, attempt });
    socket.on('close', () => named.get(name)?.socket === socket && named.delete(name));
    beat(socket);
  });
}
