import { EventEmitter } from 'node:events';
import { onTestFinished, vi } from 'vitest';
import { limits } from '#shared/limits.ts';
import { linkRequest } from '#shared/sharing.ts';
import { Link } from '../../src/gateway/link.ts';
import { holdRequest, holdSocket } from '../../src/sharing/connections.ts';
import { Links } from '../../src/sharing/links.ts';
import { Pass } from '../../src/sharing/pass.ts';
import { readerOf } from '../../src/sharing/reader.ts';
import { accepts, age, amount, DAY, times } from './edges.ts';

function socketWith(more = {}) {
  const socket = Object.assign(new EventEmitter(), { terminate: vi.fn(), bufferedAmount: 0, ...more });
  onTestFinished(() => void socket.emit('close'));
  return socket;
}

amount('shareLinks', (n) => {
  const links = new Links();
  return accepts('Revoke one first', () => times(n, () => links.create({ role: 'view', seconds: 60 }, false)));
});
age('shareLinkDays', DAY, () => {
  const longest = [1, 0].map((more) => ({ role: 'view', seconds: (limits.shareLinkDays * DAY) / 1000 + more }));
  const { grant } = new Links().create(longest.find((request) => linkRequest.safeParse(request).success));
  return () => !grant.ended;
});
amount('socketBacklogBytes', (bufferedAmount) => !new Link(socketWith({ bufferedAmount })).congested);
amount('viewerMessageBytes', (length) => {
  const [socket, raw] = [socketWith(), socketWith()];
  holdSocket(new Pass('view'), socket, raw);
  raw.emit('data', { length });
  return socket.terminate.mock.calls.length === 0;
});
amount('viewerConnections', (n) => {
  const pass = new Pass('view');
  const open = () => holdRequest(pass, { ws: true, raw: { socket: socketWith() } }, {}, true);
  return accepts('Too much is being asked', () => times(n, open));
});
amount('viewerRequestsPerSecond', (n) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const { requests } = new Pass('view');
  while (requests.spend());
  vi.advanceTimersByTime(1000);
  return times(n, () => requests.spend()).every(Boolean);
});
amount('viewerQueriesPerStop', async (n) => {
  const stackFrames = times(n, (id) => ({ id, name: 'f' }));
  const snapshot = { threadId: 1, answers: { 'stackTrace 1 0': { body: { stackFrames } } } };
  const stops = { paused: true, state: { snapshot }, known: {} };
  const session = { live: { execution: { stops } }, debuggee: { adapter: { send: () => ({ scopes: [] }) } } };
  const queries = times(n, (frameId) => ({ command: 'scopes', arguments: { frameId } }));
  return !(await Promise.all(readerOf(session).answer(queries))).at(-1).error;
});
