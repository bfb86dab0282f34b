import { expect, test } from 'vitest';
import { openServers } from './page.ts';

function alive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test('a reloaded page gets the same process, and is told once of all that still holds', async () => {
  const { lease, uri } = await openServers({}, { entry: { replay: ['$Own/state'] } });
  const first = await lease('a');
  const { pid } = await first.state();
  const hover = { id: 'h', method: 'textDocument/hover' };
  const rename = { id: 'r', method: 'textDocument/rename' };
  first.notify('textDocument/didOpen', { textDocument: { uri: uri('a.one'), text: 'a' } });
  await first.call('client/registerCapability', { registrations: [hover, rename] });
  await first.call('client/unregisterCapability', { unregisterations: [rename] });
  for (const [name, diagnostics] of [
    ['a', ['old']],
    ['a', ['new']],
    ['b', ['gone']],
    ['b', []],
  ])
    await first.say('textDocument/publishDiagnostics', { uri: uri(name), version: 7, diagnostics });
  for (const token of [1, 2]) await first.say('$/progress', { token, value: { kind: 'begin', title: 'Index' } });
  await first.say('$/progress', { token: 1, value: { kind: 'report', percentage: 40 } });
  await first.say('$/progress', { token: 2, value: { kind: 'end' } });
  for (const state of ['start', 'stop']) await first.say('$Own/state', state);
  await first.say('window/showMessage', { type: 3, message: 'Hello' });

  // The old socket is still open.
  const second = await lease('a');
  await first.closed;
  expect(second.initialized).toEqual(first.initialized);
  expect(await second.state()).toMatchObject({ pid, open: [] });
  expect(await second.got('initialize')).toHaveLength(1);
  expect(await second.got('initialized')).toHaveLength(1);
  expect(second.messages.filter(({ method }) => method).map(({ params }) => params)).toEqual([
    { pid, warm: true, log: 'Hello\n' },
    { registrations: [hover] },
    { uri: uri('a'), diagnostics: ['new'] },
    { token: 1, value: { kind: 'begin', title: 'Index', percentage: 40 } },
    'stop',
  ]);
});

test('requests under way are settled in both directions, and a question waits for the next page', async () => {
  const { lease } = await openServers();
  const first = await lease('a');
  const left = [
    first.begin('script/send', { id: 0, method: 'window/showMessageRequest', params: { type: 3, message: 'Build?' } }),
    first.begin('script/never'),
    first.begin('script/send', { id: 0, method: 'workspace/applyEdit', params: {} }),
  ];
  await first.find(({ method }) => method === 'workspace/applyEdit');
  const second = await lease('a');
  const question = await second.find(({ method }) => method === 'window/showMessageRequest');
  // This has the id of the old request that the answer below completes.
  const same = second.begin('script/never');
  second.send({ id: question.id, result: { title: 'Yes' } });
  const { received } = await second.state();
  second.notify('$/cancelRequest', { id: same });
  expect(received.filter(({ method }) => !method).map(({ result }) => result)).toMatchObject([
    { applied: false },
    { title: 'Yes' },
  ]);
  const alias = received.findLast(({ method }) => method === 'script/never').id;
  expect((await second.got('$/cancelRequest')).map(({ id }) => id)).toEqual([...left, alias]);
  expect(second.messages.filter(({ id, method }) => id === same && !method)).toEqual([]);
});

test('a second page gets its own; a restart, a crash and a changed entry each give a new one', async () => {
  const { lease, write, http } = await openServers();
  const pids = [];
  const take = async (page, more = {}) => {
    const client = await lease(page, more);
    const { pid } = await client.state();
    expect(pids).not.toContain(pid);
    pids.push(pid);
    return client;
  };
  await take('a');
  const other = await take('b');
  const restarted = await take('a', { fresh: 'true' });
  restarted.notify('script/exit', { code: 3, stderr: 'no memory' });
  await restarted.closed;
  expect(restarted.heard('stillpoint/log')).toEqual([{ text: 'no memory' }]);
  expect(restarted.heard('stillpoint/problem')).toMatchObject([
    { message: 'one exited with code 3.', detail: 'no memory' },
  ]);
  (await take('a')).notify('stillpoint/stop');
  await expect.poll(() => pids.filter(alive)).toEqual([pids[1]]);
  write('../state/config.json', JSON.stringify({ servers: { one: { env: { A: 'b' } } } }));
  await http('api/workspace');
  await other.closed;
  await take('b');
});

test('watched files are told by their globs and kinds, also while no page is there', async () => {
  const { lease, write, uri, connect } = await openServers({ 'lib/keep.txt': '' });
  const events = await connect('events');
  const first = await lease('a');
  const watchers = [
    { globPattern: '**/*.{one,two}' },
    { globPattern: { baseUri: uri('lib'), pattern: '*.txt' }, kind: 1 },
  ];
  await first.call('client/registerCapability', {
    registrations: [{ id: 'w', method: 'workspace/didChangeWatchedFiles', registerOptions: { watchers } }],
  });
  first.socket.close();
  await first.closed;
  for (const name of ['other.txt', 'lib/keep.txt', 'lib/new.txt', 'a é.one']) write(name, 'text');
  await events.event('changed', ({ changes }) => changes.some(({ path }) => path.endsWith('.one')));
  const second = await lease('b');
  const told = async () => (await second.got('workspace/didChangeWatchedFiles')).flatMap(({ changes }) => changes);
  await expect
    .poll(told)
    .toEqual(expect.arrayContaining(['lib/new.txt', 'a é.one'].map((name) => ({ uri: uri(name), type: 1 }))));
  expect(JSON.stringify(await told())).not.toMatch(/other|keep/);
  expect(second.heard('client/registerCapability')).toEqual([]);
});

test("the inspector's own request is answered to it alone", async () => {
  const { lease, connect, http } = await openServers({}, { scenario: { answers: { mine: 'for the inspector' } } });
  const page = await lease('a');
  const inspector = await connect('inspector');
  const [{ id }] = (await inspector.find(({ channels }) => channels?.length)).channels;
  await http('api/inspector/request', { method: 'POST', body: { channel: id, method: 'mine' } });
  await inspector.find(({ passages }) =>
    passages.some(({ text, direction }) => direction === 'from' && text.includes('for the inspector')),
  );
  await page.state();
  expect(JSON.stringify(page.messages)).not.toContain('for the inspector');
});

test('a reload while the server is still starting gets that process', async () => {
  const { lease, connect, path } = await openServers();
  const first = await connect(`lsp/one?${new URLSearchParams({ page: 'a', folder: path('') })}`);
  const second = await lease('a');
  await first.closed;
  expect((await second.state()).pid).toBe(first.messages[0].params.pid);
});
