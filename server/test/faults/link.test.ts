import { once } from 'node:events';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { startProxy } from '../../../e2e/support/proxy.ts';
import { Client, openGateway, TOKEN } from '../support/gateway.ts';
import { expectAftermath } from './aftermath.ts';

const PING_MS = 20_000;
const headers = { authorization: `Bearer ${TOKEN}` };

// The gateway's pings go by the test's clock.
beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  return () => vi.useRealTimers();
});

test('a session stays paused for ten minutes behind a proxy that drops idle connections', async () => {
  const gateway = await openGateway({ 'a.js': 'let n = 0;\ndebugger;\nn++;' });
  const proxy = await startProxy(Number(gateway.url.port));
  onTestFinished(proxy.close);
  const socket = new WebSocket(`ws://127.0.0.1:${proxy.port}/dap`, { headers });
  const [[served]] = await Promise.all([once(gateway.app.websocketServer, 'connection'), once(socket, 'open')]);
  const client = new Client(socket);
  await client.request('stillpoint/join');
  const { body } = await client.request('stillpoint/start', { file: 'a.js' });
  const { threadId } = await client.stop(1);
  for (let round = 0; round < 30; round++) {
    proxy.dropIdle();
    const answered = once(served, 'pong');
    vi.advanceTimersByTime(PING_MS);
    await answered;
  }
  expect(await client.request('next', { threadId })).toMatchObject({ success: true });
  await client.stop(2);

  // Even a link that it does drop leaves the session as it was.
  proxy.dropIdle();
  proxy.dropIdle();
  await client.closed;
  const { sessions } = await (await gateway.join()).event('stillpoint/state');
  expect(sessions).toMatchObject([{ session: { phase: 'paused' }, snapshot: { stop: 2 } }]);
  await gateway.debug.session(body.sessionId).stop({});
  await expectAftermath(gateway);
});

test.each([
  ['quiet', 0, 2],
  ['behind a backlog', 32 << 20, 7],
])('the gateway lets go of a peer that has vanished, %s', async (_, backlog, rounds) => {
  const gateway = await openGateway();
  const [[served], { socket }] = await Promise.all([
    once(gateway.app.websocketServer, 'connection'),
    gateway.connect('events'),
  ]);
  socket.pause();
  onTestFinished(() => socket.terminate());
  if (backlog) served.send(' '.repeat(backlog));
  vi.advanceTimersByTime((rounds - 1) * PING_MS);
  expect(served.readyState).toBe(WebSocket.OPEN);
  vi.advanceTimersByTime(PING_MS);
  await once(served, 'close');
});

test('an opening that was held up does not take the place of a later one', async () => {
  const gateway = await openGateway();
  const open = async (attempt) => {
    const socket = new WebSocket(new URL(`dap?link=mine&attempt=${attempt}`, gateway.url), { headers });
    await once(socket, 'open');
    return socket;
  };
  const second = await open(2);
  await expect(open(1)).rejects.toThrow('409');
  second.ping();
  await once(second, 'pong');
  await Promise.all([once(second, 'close'), open(3)]);
});
