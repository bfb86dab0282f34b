import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { Workspace } from '../../src/files/workspace.ts';
import { makeFolders } from '../support/folders.ts';
import { Client, openGateway, TOKEN } from '../support/gateway.ts';
import { runGateway, stillpoint } from '../support/processes.ts';
import { expectAftermath, expectClear, newMark } from './aftermath.ts';

const files = { 'main.js': 'let a = 1;\na++;\n', 'a.txt': 'old', 'b.txt': 'doomed' };
const mayMount = spawnSync('unshare', ['-m', 'true']).status === 0;

async function project() {
  const folders = makeFolders(files);
  onTestFinished(folders.remove);
  const own = `workspaces/${(await Workspace.open(folders.root)).id}`;
  return { ...folders, own, stateFile: join(folders.stateDir, own, 'state.json') };
}

/** A gateway in a process of its own. `mounting` is run first, with the state directory as `$0`. */
async function run({ root, stateDir }, mounting = '') {
  const mark = newMark();
  const command = mounting
    ? ['unshare', '-m', 'sh', '-c', `${mounting}; exec "$@"`, stateDir, ...stillpoint]
    : stillpoint;
  const args = [root, '--port', '0', '--no-open', '--token', TOKEN, '--state-dir', stateDir];
  const gateway = await runGateway(args, { command, env: mark });
  onTestFinished(() => gateway.stop());
  return { ...gateway, mark };
}

/** What a page has of a gateway. */
async function visit({ url }, page = 'one') {
  const headers = { authorization: `Bearer ${TOKEN}` };
  const [dap, events, drafts] = await Promise.all(
    ['dap', 'events', 'drafts'].map(async (route) => {
      const client = new Client(new WebSocket(new URL(route, url), { headers }));
      await once(client.socket, 'open');
      return client;
    }),
  );
  await dap.request('stillpoint/join');
  drafts.send({ type: 'join', page, ended: [] });
  const http = async (line, body = undefined) => {
    const [method, route] = line.split(' ');
    const init = { method, headers: { ...headers, 'content-type': 'application/json' }, body: JSON.stringify(body) };
    const response = await fetch(new URL(route, url), init);
    return response.ok ? 'ok' : (await response.json()).message;
  };
  const ask = (message) => {
    const seen = [...drafts.messages];
    drafts.send(message);
    return drafts.find((reply) => !seen.includes(reply));
  };
  const draft = { version: 1, id: page, page, seq: 1, at: 1, path: '/a', text: page, revision: 'r', encoding: 'utf-8' };
  return {
    dap,
    events,
    http,
    ask,
    keepDraft: () => ask({ type: 'put', draft }),
    claim: async () => (await ask({ type: 'claim', alive: [] })).drafts.map(({ text }) => text),
    edit: (put, remove = []) => dap.request('stillpoint/editBreakpoints', { put, remove }),
    warnings: () => events.bodies('warning').map(({ message }) => message),
  };
}

/** Does all that uses the state directory, and gives what failed. Editing and debugging never may. */
async function useEverything(page, { path }) {
  const { dap, http, edit } = page;
  for (const route of ['./', 'api/workspace', 'api/settings', 'api/layout', 'api/launch', 'api/file?path=a.txt'])
    expect(await http(`GET ${route}`), route).toBe('ok');
  expect(await http('PUT api/file?path=a.txt', { text: 'new' })).toBe('ok');
  expect(readFileSync(path('a.txt'), 'utf8')).toBe('new');
  await page.claim();
  await edit([{ id: 'b', kind: 'source', path: path('main.js'), line: 2, enabled: true }]);
  const { body, message } = await dap.request('stillpoint/start', { file: 'main.js' });
  expect(message).toBeUndefined();
  await dap.stop(1);
  await dap.request('stillpoint/stop', {}, { sessionId: body.sessionId });
  const outcomes = {
    draft: (await page.keepDraft()).message ?? 'ok',
    layout: await http(
      'PUT api/layout',
      JSON.parse(readFileSync(new URL('../samples/layout-1.json', import.meta.url))),
    ),
    setting: await http('PUT api/settings', { key: 'workbench.theme', value: 'dark' }),
    encoding: await http('PUT api/file/encoding?path=a.txt', { encoding: 'windows-1252' }),
    aside: await http('PUT api/aside', { path: path('a.txt'), text: 'lost', title: 'Mine' }),
    asides: await http('GET api/aside'),
    delete: await http('POST api/files/delete', { path: path('b.txt') }),
    trash: await http('GET api/files/trash'),
    tools: await http('GET api/tools/installs'),
  };
  if (outcomes.delete !== 'ok') expect(readFileSync(path('b.txt'), 'utf8')).toBe('doomed');
  return Object.fromEntries(Object.entries(outcomes).filter(([, outcome]) => outcome !== 'ok'));
}

const stored = (own) => [
  ...['config.json', 'settings.json', 'tools/gopls/installed.json', 'tools/gopls/progress.json'],
  ...['state.json', 'layout.json', 'encodings.json', 'drafts/d.jsonl', 'aside/d.json', 'trash/d/record.json'].map(
    (name) => `${own}/${name}`,
  ),
];

test.each([
  ['bytes that are no text', Buffer.from([0, 0xff, 0xfe, 0x7b, 0, 0x80])],
  ['JSON of another shape', '[null]'],
])('with %s in each file of the state directory, work goes on and the page is told', async (_, content) => {
  const folders = await project();
  for (const name of stored(folders.own)) folders.write(`../state/${name}`, content);
  const gateway = await openGateway({}, { folders });
  const page = await visit(gateway);
  const { setting, ...others } = await useEverything(page, folders);
  expect(others).toEqual({});
  // The user's own file is not written over.
  expectClear(setting, /settings\.json/);
  expect(page.warnings()).toEqual([
    expect.stringMatching(/state was damaged and has been set aside/),
    expect.stringMatching(/d\.jsonl can't be read/),
  ]);
  await gateway.store.flush();
  expect(JSON.parse(readFileSync(folders.stateFile, 'utf8')).breakpoints).toHaveLength(1);
  await expectAftermath(gateway);
});

test('with folders for its files and files for its folders, each failure names its place', async () => {
  const folders = await project();
  const [inOwn, inState] = [(name) => `../state/${folders.own}/${name}`, (name) => `../state/${name}`];
  for (const name of [
    ...['config.json', 'settings.json'].map(inState),
    ...['state.json', 'layout.json', 'encodings.json'].map(inOwn),
  ])
    mkdirSync(folders.path(name), { recursive: true });
  for (const name of [inState('tools'), ...['drafts', 'aside', 'trash', 'originals'].map(inOwn)])
    folders.write(name, '');
  const gateway = await openGateway({}, { folders });
  for (const message of Object.values(await useEverything(await visit(gateway), folders)))
    expectClear(message, new RegExp(folders.stateDir));
  await expectAftermath(gateway);
});

test.skipIf(!mayMount).each([
  ['full', 'mount -t tmpfs -o size=64k small "$0" && cat /dev/zero > "$0/filler"', /disk is full|no space left/],
  ['read-only', 'mount -t tmpfs -o ro small "$0"', /read-only/],
])('with a state directory that is %s, work goes on and each failure says so', async (kind, mounting, cause) => {
  const folders = await project();
  mkdirSync(folders.stateDir);
  const gateway = await run(folders, mounting);
  const page = await visit(gateway);
  const failures = await useEverything(page, folders);
  expect(Object.keys(failures)).toEqual(['draft', 'layout', 'setting', 'encoding', 'aside', 'delete']);
  for (const message of Object.values(failures)) expectClear(message, cause);
  expect(Object.values(failures).filter((message) => !message.includes(folders.stateDir))).toEqual([]);
  expect(page.warnings()).toEqual([expect.stringMatching(/^Breakpoints and watches could not be stored/)]);
  await expectAftermath(gateway, { message: page.warnings()[0], cause, mark: gateway.mark });
  if (kind !== 'full') return;

  // What could not be stored is, once there is room.
  const inside = (path) => `/proc/${gateway.pid}/root${path}`;
  rmSync(inside(join(folders.stateDir, 'filler')));
  expect(await page.keepDraft()).toMatchObject({ type: 'kept' });
  await page.dap.request('stillpoint/setWatches', { watches: ['a'] });
  await expect.poll(() => JSON.parse(readFileSync(inside(folders.stateFile), 'utf8')).breakpoints).toHaveLength(1);
});

test('two gateways on one folder keep what either has changed, and leave the other its unsaved text', async () => {
  const folders = await project();
  const named = (name) => ({ id: name, kind: 'function', name, enabled: true });
  const before = { version: 1, breakpoints: ['gone', 'changed'].map(named), watches: ['old'] };
  folders.write(`../state/${folders.own}/state.json`, JSON.stringify(before));
  const gateways = await Promise.all([run(folders), run(folders)]);
  const [one, two] = await Promise.all([visit(gateways[0], 'one'), visit(gateways[1], 'two')]);
  const added = Array.from({ length: 10 }, (_, index) => [`one${index}`, `two${index}`]);
  await Promise.all([
    one.edit([], ['gone']),
    two.edit([{ ...named('changed'), enabled: false }]),
    ...added.flatMap(([first, second]) => [one.edit([named(first)]), two.edit([named(second)])]),
    one.dap.request('stillpoint/setWatches', { watches: ['old', 'one'] }),
    two.dap.request('stillpoint/setWatches', { watches: ['two'] }),
  ]);

  await one.keepDraft();
  expect(await two.claim()).toEqual([]);
  await two.keepDraft();
  // A draft that was taken away all the same is asked for whole, and not added to.
  rmSync(join(folders.stateDir, folders.own, 'drafts/two.jsonl'));
  expect(await two.ask({ type: 'edit', id: 'two', seq: 2, edits: [] })).toMatchObject({ type: 'failed' });
  await two.keepDraft();
  await Promise.all(gateways.map((gateway) => gateway.stop()));

  const next = await openGateway({}, { folders });
  const { breakpoints, watches } = next.store.state;
  expect(breakpoints.map(({ id }) => id).sort()).toEqual(['changed', ...added.flat()].sort());
  expect(breakpoints.find(({ id }) => id === 'changed').enabled).toBe(false);
  expect(watches.toSorted()).toEqual(['one', 'two']);
  expect((await (await visit(next, 'three')).claim()).sort()).toEqual(['one', 'two']);
});

test('a port that is taken is refused by its number, or passed over if none was chosen', async () => {
  const port = Number((await openGateway()).url.port);
  await expect(openGateway({}, { port })).rejects.toThrow(`Port ${port} is taken. Choose another with --port`);
  const other = await openGateway({}, { port, orAnyPort: true });
  expect(Number(other.url.port)).not.toBe(port);
  await expectAftermath(other);
});
