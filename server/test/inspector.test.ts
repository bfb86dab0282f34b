import { expect, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { Traffic } from '../src/inspector/traffic.ts';
import { openGateway } from './support/gateway.ts';

const source = { protocol: 'lsp', name: 'server', detail: '', send() {} };
const kept = (traffic) => traffic.since(0, Infinity);

test('traffic keeps the latest messages within each bound, and forgets a channel with its last', () => {
  const traffic = new Traffic();
  const gone = traffic.tap(source);
  gone.note('to', 'first');
  gone.end();
  const tap = traffic.tap(source);
  for (let count = 1; count < limits.inspectorMessages; count++) tap.note('from', `${count}`);
  expect(kept(traffic)).toMatchObject({ oldest: 1, channels: [{ ended: true }, { ended: false }] });
  tap.note('from', 'one more');
  expect(kept(traffic)).toMatchObject({ oldest: 2, channels: [{ id: 2 }] });
  expect(kept(traffic).passages).toHaveLength(limits.inspectorMessages);

  const most = limits.inspectorMessageCharacters;
  for (let count = 0; count < 20; count++) tap.note('from', 'x'.repeat(most + (count % 2)));
  const { passages } = kept(traffic);
  expect(passages.map(({ text }) => text.length)).toEqual(Array(limits.inspectorCharacters / most).fill(most));
  expect(passages.slice(-2).map(({ length }) => length)).toEqual([undefined, most + 1]);
});

test("an inspector that opens late sees an adapter's start, and the user's own step moves the session", async () => {
  const { join, connect, http, path } = await openGateway({ 'main.js': 'debugger;\nlet a = 1;\n' });
  const client = await join();
  await client.request('stillpoint/start', { file: path('main.js') });
  const { threadId } = await client.stop(1);
  const inspector = await connect('inspector');
  const { channels, passages } = await inspector.find(() => true);
  expect(channels).toMatchObject([{ protocol: 'dap', name: 'Node adapter', ended: false }]);
  expect(JSON.parse(passages[0].text).command).toBe('initialize');

  const send = async (body) =>
    (await http('api/inspector/request', { method: 'POST', body: { channel: channels[0].id, ...body } })).body;
  expect(await send({ method: 'next', params: { threadId } })).toEqual({});
  await client.stop(2);
  expect((await send({ method: 'next', params: [1] })).code).toBe('bad-request');
  expect((await send({ method: 'stepBack', params: { threadId } })).code).toBe('unsupported');
  await client.request('stillpoint/stop');
  await inspector.find(({ channels }) => channels[0].ended);
  expect((await send({ method: 'threads' })).code).toBe('wrong-state');
});

test("an adapter's standard error is kept, though it never spoke", async () => {
  const launch = { type: 'noisy', request: 'launch', name: 'noisy' };
  const preset = {
    name: 'Noisy',
    languages: { noisy: { extensions: ['.noisy'], configurations: [launch] } },
    adapters: { noisy: { command: process.execPath, args: ['-e', 'console.error("né")'] } },
  };
  const { join, connect, path } = await openGateway({ 'a.noisy': '' }, { preset });
  const client = await join();
  await client.request('stillpoint/start', { file: path('a.noisy') });
  await client.ended();
  const { passages } = await (await connect('inspector')).find(() => true);
  expect(passages).toContainEqual(expect.objectContaining({ direction: 'stderr', text: 'né\n' }));
});
