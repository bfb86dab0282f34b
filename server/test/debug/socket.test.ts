import { expect, test } from 'vitest';
import { stackOf } from '#shared/debug/snapshot.ts';
import { scopeNodes, valueRows, watchNodes } from '#shared/debug/value-tree.ts';
import { openGateway, scripted } from '../support/gateway.ts';

const topFrame = ({ answers, threadId }) => stackOf(answers, threadId).frames[0];
const shown = (snapshot, expansion = {}) =>
  Object.fromEntries(
    valueRows(snapshot.answers, scopeNodes(snapshot.answers, topFrame(snapshot).id), expansion).map(
      ({ path, variable }) => [path, variable.value],
    ),
  );

async function started(files, options = {}) {
  const gateway = await openGateway(files, options);
  const viewer = await gateway.join();
  await viewer.request('stillpoint/start', { file: Object.keys(files)[0] });
  return { ...gateway, viewer };
}

const script = { 'a.script': 'one\ntwo é😀\nthree\n' };

test("a snapshot holds the stack, the watches and every viewer's open rows", async () => {
  const { join } = await openGateway({ 'a.js': 'const a = { b: { c: 1 } }, d = [7];\ndebugger;' });
  const first = { 'scopes/Local/a': true, 'scopes/Local/a/b': true };
  const second = { 'scopes/Local/d': true };
  const viewer = await join({ expansion: first });
  await join({ expansion: second });
  await viewer.request('stillpoint/setWatches', { watches: ['a.b.c + 1'] });
  await viewer.request('stillpoint/start', { file: 'a.js' });
  const snapshot = await viewer.stop(1);
  // On a loaded machine some answers may follow the snapshot.
  const answers = () =>
    Object.assign({}, snapshot.answers, ...viewer.bodies('stillpoint/answers').map((body) => body.answers));
  expect(topFrame(snapshot).line).toBe(2);
  await expect
    .poll(() => shown({ ...snapshot, answers: answers() }, { ...first, ...second }))
    .toMatchObject({ 'scopes/Local/a/b/c': '1', 'scopes/Local/d/0': '7' });
  await expect.poll(() => watchNodes(answers(), topFrame(snapshot).id, ['a.b.c + 1'])[0].variable.value).toBe('2');
});

test('of two steps sent together, one happens and the other is refused', async () => {
  const { viewer } = await started({ 'a.js': 'debugger;\nlet a = 1;\na++;\na++;' });
  const { threadId } = await viewer.stop(1);
  const responses = await Promise.all([viewer.request('next', { threadId }), viewer.request('next', { threadId })]);
  expect(responses.map(({ message }) => message)).toEqual([undefined, 'The program is not paused.']);
  expect(topFrame(await viewer.stop(2)).line).toBe(2);
});

test('a viewer that stops reading holds no one back, and catches up afterwards', async () => {
  const flood =
    "for (let i = 0; i < 200; i++) console.log('x'.repeat(70000));\nprocess.stdout.write('', () => { debugger; });";
  const { join, app } = await openGateway({ 'a.js': flood });
  const [slow, quick] = [await join(), await join()];
  const received = ({ output }) => output.replaceAll(/\s/g, '').length;
  // Even the quick one may fall behind for a moment, and then learns of the stop from the whole state.
  const phase = ({ messages }) =>
    messages.map(({ body }) => body?.session ?? body?.sessions?.[0]?.session).findLast(Boolean)?.phase;
  slow.socket.pause();
  await quick.request('stillpoint/start', { file: 'a.js' });
  await expect.poll(() => phase(quick)).toBe('paused');
  await expect.poll(() => received(quick), { interval: 200 }).toBe(200 * 70000);
  expect(Math.max(...[...app.websocketServer.clients].map((socket) => socket.bufferedAmount))).toBeLessThan(
    2 * 2 ** 20,
  );
  slow.socket.resume();
  await expect.poll(() => received(slow), { interval: 200 }).toBe(200 * 70000);
  expect(slow.bodies('stillpoint/state').at(-1).sessions[0].snapshot.stop).toBe(1);
});

test('a session that no one watches ends', async () => {
  const { viewer, join } = await started(script, { preset: scripted(), unwatchedMinutes: 0.0001 });
  await viewer.stop(1);
  viewer.socket.close();
  await viewer.closed;
  const sessions = async () => {
    const late = await join();
    late.socket.close();
    await late.closed;
    return late.bodies('stillpoint/state')[0].sessions;
  };
  await expect.poll(sessions).toEqual([]);
  expect((await join()).output).toContain('with no page open');
});

test('bad messages are answered with their cause, and the socket goes on', async () => {
  const viewer = await (await openGateway()).join();
  viewer.socket.send('{not json');
  viewer.socket.send('null');
  expect((await viewer.find(({ success }) => success === false)).message).toContain('one DAP message, as JSON');
  expect(
    (await viewer.request('stillpoint/editBreakpoints', { put: [{ id: 'a', kind: 'source', path: 'a', line: 0 }] }))
      .message,
  ).toContain('put.0.line');
  expect((await viewer.request('stillpoint/nonsense')).message).toContain('no request stillpoint/nonsense');
  expect((await viewer.request('next', { threadId: 1 })).message).toBe('Nothing is being debugged.');
  expect((await viewer.request('stillpoint/start', { file: '../a.js' })).body.problem.code).toBe('outside-workspace');
  expect((await viewer.request('stillpoint/ping')).success).toBe(true);
});

test('messages that the gateway does not know pass through, renumbered for the viewer', async () => {
  const { viewer } = await started(script, { preset: scripted() });
  await viewer.stop(1);
  expect((await viewer.request('scripted/echo', { é: ['😀'] })).body).toEqual({ é: ['😀'] });
  expect(await viewer.event('scripted/echoed')).toEqual({ é: ['😀'] });
  expect(viewer.messages.map(({ seq }) => seq)).toEqual(viewer.messages.map((_, index) => index + 1));
});

test('a request that the adapter did not offer is never sent', async () => {
  const { viewer } = await started(script, { preset: scripted() });
  await viewer.stop(1);
  expect((await viewer.request('stepBack', { threadId: 0 })).message).toBe('scripted does not support stepBack.');
  await viewer.request('next', { threadId: 0 });
  expect(shown(await viewer.stop(2))['scopes/Locals/text']).toBe('two é😀');
});

test('a watch that never answers does not hold back the stop', async () => {
  const { join } = await openGateway(script, { preset: scripted() });
  const viewer = await join();
  await viewer.request('stillpoint/setWatches', { watches: ['never'] });
  await viewer.request('stillpoint/start', { file: 'a.script' });
  expect(shown(await viewer.stop(1))['scopes/Locals/text']).toBe('one');
});

test('threads that are listed late still reach the viewer', async () => {
  const { viewer } = await started(script, { preset: scripted({ fault: 'slow-threads' }) });
  await viewer.stop(1);
  await viewer.request('scripted/release');
  await expect.poll(() => viewer.bodies('stillpoint/snapshot').at(-1).session.threads[0].name).toBe('main');
});

test('a refused step leaves the program paused', async () => {
  const { viewer } = await started(script, { preset: scripted({ fault: 'refuse-step' }) });
  await viewer.stop(1);
  expect((await viewer.request('next', { threadId: 0 })).success).toBe(false);
  expect(topFrame(await viewer.stop(2)).line).toBe(1);
});

test("stray text on an adapter's stdout goes to the console", async () => {
  const { viewer } = await started(script, { preset: scripted({ fault: 'stray' }) });
  await viewer.stop(1);
  expect(viewer.output).toBe('warming up…\n');
});

test.each([
  ['crash', { message: 'scripted exited with code 3 in the middle of the session.', detail: 'out of cheese' }],
  ['huge', { message: expect.stringContaining('announced a message of 99999999999 bytes') }],
])('an adapter with the fault "%s" ends its session with the cause', async (fault, problem) => {
  const { viewer } = await started(script, { preset: scripted({ fault }) });
  expect((await viewer.ended()).problem).toMatchObject(problem);
});

test('Stop ends an adapter that ignores both disconnect and SIGTERM', async () => {
  const { viewer } = await started(script, { preset: scripted({ fault: 'deaf' }) });
  await viewer.stop(1);
  await viewer.request('stillpoint/stop');
  expect((await viewer.ended()).problem).toBeUndefined();
});

test('an adapter that is not installed is named', async () => {
  const preset = { ...scripted(), adapters: { scripted: { command: 'no-such-adapter' } } };
  const { viewer } = await started(script, { preset });
  expect((await viewer.ended()).problem.message).toContain('no-such-adapter was not found');
});
