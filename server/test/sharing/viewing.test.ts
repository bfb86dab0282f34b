import { expect, test } from 'vitest';
import { gatewayRequests } from '#shared/debug/messages.ts';
import { queryKey, stackOf } from '#shared/debug/snapshot.ts';
import { debug } from '../support/debugging.ts';
import { openGateway, scripted } from '../support/gateway.ts';
import { lacking } from '../support/toolchains.ts';
import { codeOf, invite } from './guests.ts';

const program = `globalThis.ran = 0;
function inner(box, env) {
  console.log('hello', box.plain);
  return box; // BREAK
}
function outer() {
  const box = { plain: { deep: 7 }, get trap() { return ++globalThis.ran; } };
  inner(box, process.env);
}
outer();
`;

async function sharedStop(files = { 'main.js': program, 'private.js': 'let hidden; // BREAK' }) {
  const run = await debug(files);
  const stop = await run.paused();
  const guest = await invite(run);
  const client = await guest.join();
  const [{ session, snapshot }] = (await client.event('stillpoint/state')).sessions;
  const children = async (variablesReference) => {
    const { variables } = (await client.request('variables', { variablesReference })).body;
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  };
  const load = (...queries) => client.request('stillpoint/load', { snapshotId: snapshot.id, queries });
  const { frames } = stackOf(snapshot.answers, snapshot.threadId);
  return { run, stop, guest, client, session, snapshot, frames, children, load };
}

test('a viewer who joins at a stop reads its source, console, history and values, and no other file', async () => {
  const { run, guest, client, session, frames, children } = await sharedStop();
  expect(session).toMatchObject({ phase: 'paused', capabilities: {} });
  expect(session.pid).toBeUndefined();
  await expect.poll(() => client.output).toContain('hello');
  await (await guest.connect('history')).find(({ moments }) => moments[0]?.place.line === 4);
  const [local] = (await client.request('scopes', { frameId: frames[1].id })).body.scopes;
  const box = await children((await children(local.variablesReference)).box.variablesReference);
  expect((await children(box.plain.variablesReference)).deep.value).toBe('7');

  const file = (path) => guest.http(`api/file?path=${encodeURIComponent(path)}`);
  run.write('main.js', 'typed since');
  expect((await file(run.path('main.js'))).body).toMatchObject({ text: program, readOnly: expect.any(String) });
  for (const path of [run.path('private.js'), run.path('absent.js'), `${run.path('main.js')}/../private.js`])
    expect((await file(path)).body.code).toBe('forbidden');
  await run.viewer.request('stillpoint/presence', { name: 'Ada', place: { path: run.path('private.js'), line: 1 } });
  await client.request('stillpoint/presence', {});
  await client.event('stillpoint/people', ({ people }) => people.some(({ name }) => name === 'Ada'));
  expect(client.bodies('stillpoint/state')[0].breakpoints).toHaveLength(1);
  expect(JSON.stringify(client.messages)).not.toContain('private.js');
});

test('nothing that a viewer sends runs code or changes the session', async () => {
  const { run, stop, client, snapshot, frames, children, load } = await sharedStop();
  const [frameId, { threadId }] = [frames[0].id, snapshot];
  const open = ['join', 'ping', 'receipt', 'presence', 'load', 'expand'].map((name) => `stillpoint/${name}`);
  const plain = `initialize launch attach disconnect terminate restart evaluate next stepIn stepOut continue pause goto
    restartFrame setVariable setExpression setBreakpoints completions readMemory writeMemory loadedSources modules cancel
    source custom/thing stillpoint/future constructor`.split(/\s+/);
  const args = { threadId, frameId, expression: 'ran++', adapterID: 'node', source: { path: run.path('private.js') } };
  for (const command of [...Object.keys(gatewayRequests).filter((name) => !open.includes(name)), ...plain])
    expect(codeOf(await client.request(command, args)), command).toBe('forbidden');

  const { scopes } = (await client.request('scopes', { frameId })).body;
  const locals = await children(scopes[0].variablesReference);
  const { trap } = await children(locals.box.variablesReference);
  expect(trap.presentationHint.lazy).toBe(true);
  const closed = [trap, locals.env, scopes.find(({ expensive }) => expensive), { variablesReference: 987_654 }];
  for (const { variablesReference } of closed) {
    expect(codeOf(await client.request('variables', { variablesReference }))).toBe('forbidden');
    expect(codeOf(await load({ command: 'variables', arguments: { variablesReference } }))).toBe('forbidden');
  }
  for (const context of ['watch', 'hover'])
    expect(codeOf(await load({ command: 'evaluate', arguments: { expression: 'ran++', frameId, context } }))).toBe(
      'forbidden',
    );

  // For anyone else, looking at a frame evaluates the watches in it.
  await run.viewer.request('stillpoint/setWatches', { watches: ['ran++'] });
  const outer = { command: 'scopes', arguments: { frameId: frames[1].id } };
  expect(codeOf(await load(outer))).toBe('allowed');
  await client.event('stillpoint/answers', ({ answers }) => answers[queryKey(outer)]?.body);
  expect(await stop.value('ran')).toBe('0');
  expect((await (await run.join()).event('stillpoint/state')).sessions).toMatchObject([
    { session: { phase: 'paused' }, snapshot: { stop: 1 } },
  ]);
});

const python = `import os
ran = []
class Box:
    plain = [7]
    @property
    def trap(self):
        ran.append(1)
def work(box, same, module):
    return box  # BREAK
box = Box()
work(box, box, os)
`;

test.skipIf(lacking('debugpy'))('on Python, a viewer opens an object without running its properties', async () => {
  const { stop, client, frames, children } = await sharedStop({ 'main.py': python });
  const [local] = (await client.request('scopes', { frameId: frames[0].id })).body.scopes;
  const { box, module } = await children(local.variablesReference);
  const { plain, trap } = await children(box.variablesReference);
  expect(plain).toMatchObject({ value: '[7]', identity: expect.anything() });
  for (const { variablesReference } of [trap, module])
    expect(codeOf(await client.request('variables', { variablesReference }))).toBe('forbidden');
  expect(await stop.value('ran')).toBe('[]');
});

async function scriptedStop(text = 'one\ntwo\nthree\nfour') {
  const gateway = await openGateway({ 'a.script': text }, { preset: scripted() });
  const owner = await gateway.join();
  await owner.request('stillpoint/start', { file: 'a.script' });
  await owner.stop(1);
  return { gateway, owner };
}

test("an adapter's own events don't reach a viewer, and its open rows aren't fetched at a stop", async () => {
  const { gateway, owner } = await scriptedStop();
  await owner.request('stillpoint/expand', { expansion: { 'scopes/Locals': false } });
  const viewer = await (await invite(gateway)).join({ expansion: { 'scopes/Locals': true } });
  await viewer.request('stillpoint/expand', { expansion: { 'scopes/Locals': true } });
  await owner.request('scripted/echo', { secret: 'hunter2' });
  await owner.request('next', { threadId: 0 });
  expect(Object.keys((await viewer.stop(2)).answers)).toEqual(['stackTrace 0 0', 'scopes 2']);
  expect(JSON.stringify(viewer.messages)).not.toContain('hunter2');
});

test('two steps for one stop make one, all hear who made it, and the session outlives its starter', async () => {
  const { gateway, owner } = await scriptedStop();
  const link = await invite(gateway, 'control');
  const [guest, other] = [await link.join(), await link.join()];
  await guest.request('stillpoint/presence', { name: ' <b>Bo</b>\u202e ' });
  await other.request('stillpoint/presence', {});
  const step = (client, stop) => client.request('next', { threadId: 0 }, { stop });
  expect((await Promise.all([step(owner, 1), step(guest, 1)])).map(codeOf).sort()).toEqual(['allowed', 'wrong-state']);
  await guest.stop(2);
  expect(codeOf(await step(guest, 1))).toBe('wrong-state');
  owner.socket.close();
  await owner.closed;
  expect(codeOf(await step(guest, 2))).toBe('allowed');
  expect(stackOf((await other.stop(3)).answers, 0).frames[0].line).toBe(3);
  expect(other.bodies('stillpoint/acted')).toHaveLength(2);
  expect(other.bodies('stillpoint/acted')[1]).toMatchObject({ did: 'stepped over', by: { name: '<b>Bo</b>' } });
});

test('a viewer that stops reading holds nobody back, and then gets the present', async () => {
  const { gateway, owner } = await scriptedStop();
  const viewer = await (await invite(gateway)).join();
  viewer.socket.pause();
  // Far more than the system's buffers take.
  for (let turn = 0; turn < 30; turn++)
    await owner.request('stillpoint/setWatches', { watches: turn % 2 ? [] : ['x'.repeat(2 << 20)] });
  for (const stop of [2, 3, 4]) {
    await owner.request('next', { threadId: 0 });
    await owner.stop(stop);
  }
  viewer.socket.resume();
  await viewer.event('stillpoint/state', ({ sessions }) => sessions[0].snapshot.stop === 4);
  expect(viewer.bodies('stillpoint/snapshot')).toEqual([]);
});
