import { expect, test } from 'vitest';
import { z } from 'zod';
import { handler } from '../../src/presets/handler.ts';
import { pausedScript } from '../support/gateway.ts';

async function paused(adapter = {}) {
  const { viewer, ...gateway } = await pausedScript(adapter);
  const cue = (expression, more = {}) => viewer.request('evaluate', { expression, context: 'repl' }, more);
  const latest = (id) => viewer.messages.findLast(({ body }) => body?.session?.id === id)?.body.session;
  return { ...gateway, viewer, cue, latest };
}

test("a preset's handlers get custom events and reverse requests, checked against their schemas", async () => {
  const { viewer, cue } = await paused({
    events: {
      'scripted/echoed': handler(z.object({ word: z.string() }), ({ word }, session) =>
        session.log('notice', `heard ${word}`),
      ),
    },
    requests: { 'scripted/question': handler(z.object({ n: z.number() }), ({ n }) => ({ twice: 2 * n })) },
  });
  await viewer.request('scripted/echo', { word: 'hello' });
  await viewer.request('scripted/echo', { word: 5 });
  await cue('ask');
  expect(await viewer.event('scripted/answered')).toMatchObject({ success: true, body: { twice: 40 } });
  await expect.poll(() => viewer.output).toMatch(/heard hello.*scripted\/echoed: .*word: Invalid input/);
});

test('a reverse request that no one knows is refused, not left waiting', async () => {
  const { viewer, cue } = await paused();
  await cue('ask');
  expect(await viewer.event('scripted/answered')).toMatchObject({
    success: false,
    message: 'Stillpoint does not answer scripted/question.',
  });
});

test("cancel names a request by the viewer's own number", async () => {
  const { viewer, cue } = await paused();
  await cue('upgrade');
  viewer.send({ seq: 500, type: 'request', command: 'evaluate', arguments: { expression: 'hang', context: 'repl' } });
  await viewer.request('cancel', { requestId: 500 });
  expect((await viewer.find(({ request_seq }) => request_seq === 500)).body.error.format).toBe('cancelled');
});

test("a preset's word on capabilities wins over the adapter's", async () => {
  const { viewer, cue } = await paused({ capabilities: { supportsStepBack: false } });
  await cue('upgrade');
  expect((await viewer.request('stepBack', { threadId: 0 })).message).toBe('scripted does not support stepBack.');
});

test('a child session has its own stops, and ends with its parent but not the other way round', async () => {
  const { viewer, cue, latest } = await paused();
  await cue('child', { sessionId: 1 });
  await cue('child', { sessionId: 1 });
  await expect.poll(() => [latest(2)?.phase, latest(3)?.phase]).toEqual(['paused', 'paused']);
  expect(latest(2)).toMatchObject({ name: 'child', parentId: 1, type: 'scripted' });
  await viewer.request('stillpoint/stop', {}, { sessionId: 2 });
  expect([1, 2, 3].map((id) => latest(id).phase)).toEqual(['paused', 'ended', 'paused']);
  await viewer.request('stillpoint/stop', {}, { sessionId: 1 });
  expect([1, 3].map((id) => latest(id).phase)).toEqual(['ended', 'ended']);
});

test('an adapter that asks for a restart gets it, with its own data, and the console stays', async () => {
  const { viewer, cue, latest, join } = await paused();
  await cue('again');
  await expect.poll(() => latest(2)?.phase).toBe('paused');
  expect((await viewer.request('scripted/launch')).body.__restart).toEqual({ attempt: 2 });
  expect((await join()).output).toContain('again');
});

test('when one thread goes on alone, the screen moves to one that is still stopped', async () => {
  const { viewer, cue, latest } = await paused();
  await cue('spawn');
  expect((await viewer.stop(2)).threadId).toBe(1);
  await viewer.request('continue', { threadId: 1, singleThread: true });
  expect((await viewer.stop(3)).threadId).toBe(0);
  expect(latest(1).threads.map(({ name, stopped }) => [name, stopped])).toEqual([
    ['main', 'entry'],
    ['helper', undefined],
  ]);
});

test("a breakpoint that needs what the adapter lacks says so, and a session's own is neither stored nor kept", async () => {
  const { viewer, store } = await paused();
  const put = [
    { id: 'f', kind: 'function', name: 'main', enabled: true },
    { id: 'i', kind: 'instruction', instructionReference: '0x10', sessionId: 1, enabled: true },
  ];
  await viewer.request('stillpoint/editBreakpoints', { put });
  const shown = () => viewer.bodies('stillpoint/breakpoints').at(-1).breakpoints;
  expect(shown()[0].binding).toEqual({
    verified: false,
    message: 'This debugger does not support function breakpoints.',
  });
  expect(store.state.breakpoints.map(({ id }) => id)).toEqual(['f']);
  await viewer.request('stillpoint/stop');
  expect(shown().map(({ id }) => id)).toEqual(['f']);
});
