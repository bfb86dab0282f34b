import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, onTestFinished } from 'vitest';
import { limits } from '#shared/limits.ts';
import { emptyRecording } from '#shared/recording/format.ts';
import { readRecording } from '#shared/recording/read.ts';
import { writeRecording } from '#shared/recording/write.ts';
import { readSettings } from '../../src/cli/settings.ts';
import { Trash } from '../../src/files/trash.ts';
import { readStatus } from '../../src/git/status.ts';
import { Screen } from '../../src/terminal/screen.ts';
import { Terminals, terminalFor } from '../../src/terminal/terminals.ts';
import { Job, LOG } from '../../src/tools/job.ts';
import { openServers } from '../language/page.ts';
import { makeFolders } from '../support/folders.ts';
import { openGateway, scripted, TOKEN } from '../support/gateway.ts';
import { descendants, survivors } from '../support/processes.ts';
import { accepts, age, amount, DAY, MINUTE, times, wait } from './edges.ts';

function folders() {
  const made = makeFolders();
  onTestFinished(made.remove);
  return made;
}

/** The lines of an answer in JSON lines. */
async function linesOf({ url }, route, { headers = {}, ...options } = {}) {
  const all = { authorization: `Bearer ${TOKEN}`, ...headers };
  const response = await fetch(new URL(route, url), { ...options, headers: all });
  if (!response.ok) throw new Error((await response.json()).message);
  return (await response.text()).split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
}
const filesNamed = (count) => Object.fromEntries(times(count, (index) => [index, '']));

amount(
  'fileBytes',
  async (n) => {
    const gateway = await openGateway({ a: 'x'.repeat(n) });
    const put = { method: 'PUT', body: { text: 'x'.repeat(n) } };
    const opens = await accepts('up to', () => linesOf(gateway, 'api/file?path=a'));
    expect((await gateway.http('api/file?path=b', put)).body.code === 'too-large').toBe(!opens);
    return opens;
  },
  { lowered: 1000 },
);
amount(
  'uploadBytes',
  async (n) => {
    const gateway = await openGateway();
    // With no length declared, it is counted as it comes.
    const put = { method: 'PUT', body: new Blob([Buffer.alloc(n)]).stream(), duplex: 'half' };
    const headers = { 'content-type': 'application/octet-stream' };
    return accepts('that an upload may have', () => linesOf(gateway, 'api/files/upload?path=a', { ...put, headers }));
  },
  { lowered: 1000 },
);
amount(
  'messageBytes',
  async (n) => {
    const client = await (await openGateway()).connect('dap');
    client.socket.send(
      JSON.stringify({ seq: 1, type: 'request', command: 'stillpoint/join', arguments: {} }).padEnd(n),
    );
    const answered = new Promise((resolve) => client.socket.once('message', () => resolve(true)));
    return Promise.race([answered, client.closed.then(() => false)]);
  },
  { lowered: 1000 },
);
amount('indexedFiles', async (n) => !(await linesOf(await openGateway(filesNamed(n)), 'api/search/files'))[0].limited, {
  lowered: 3,
});
amount('searchMatches', async (n) => {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"query":"a"}' };
  return !(await linesOf(await openGateway({ a: 'a\n'.repeat(n) }), 'api/search', post)).at(-1).limited;
});
amount(
  'changesAtOnce',
  async (n) => {
    const { connect, base, path, write } = await openGateway();
    const events = await connect('events');
    const told = (name) =>
      events.bodies('changed').find(({ changes }) => changes.some((one) => one.path === path(name)));
    await expect.poll(() => told('first') ?? void write('first', `${Math.random()}`), { interval: 200 }).toBeDefined();
    mkdirSync(join(base, 'many'));
    for (const name of times(n - 1, String)) writeFileSync(join(base, 'many', name), '');
    events.messages.length = 0;
    renameSync(join(base, 'many'), path('many'));
    await events.event('changed', ({ incomplete }) => incomplete || told('many'));
    return told('many')?.changes.length === n;
  },
  { lowered: 20 },
);
amount('gitChanges', async (n) => {
  const bytes = Buffer.from(times(n, (index) => `? ${index}\0`).join(''));
  const { changes, truncated } = await readStatus({ withoutFilters: () => [], run: () => ({ bytes }) }, '/', '/');
  expect(changes).toHaveLength(limits.gitChanges);
  return !truncated;
});
age('trashDays', DAY, async () => {
  const { stateDir, write } = folders();
  const trash = new Trash(stateDir);
  await trash.put(write('a', ''));
  return () => trash.expire().then(async () => (await trash.list()).length === 1);
});
amount(
  'recordingBytes',
  async (n) => {
    const lines = gunzipSync(await writeRecording(emptyRecording())).toString();
    return accepts('is too large', () => readRecording('It', gzipSync(lines.padEnd(n, '\n'))));
  },
  { lowered: 1000 },
);

function terminals() {
  const all = new Terminals(folders().root);
  onTestFinished(() => all.close());
  return () => all.open(terminalFor({ args: ['sleep', '60'], cwd: '' }));
}
amount(
  'terminals',
  (n) => {
    const open = terminals();
    return accepts('Close one first', async () => {
      for (let count = 0; count < n; count++) await open();
    });
  },
  { lowered: 2 },
);
amount('terminalInputBytes', async (n) => {
  const terminal = await terminals()();
  return accepts('unread input', () => terminal.type('x'.repeat(n)));
});
amount('terminalLines', async (n) => {
  const screen = new Screen({ cols: 10, rows: 1 });
  await new Promise((resolve) => screen.once('drawn', resolve).write(`first${'\r\n'.repeat(n)}last`));
  return screen.picture(Number.POSITIVE_INFINITY).includes('first');
});
amount('installLogCharacters', async (n) => {
  const { root } = folders();
  const job = new Job({ path: (name) => join(root, name), report() {} }, new AbortController().signal);
  mkdirSync(job.folder);
  const command = '$ head -c 000000 /dev/zero\n';
  await job.run('', { command: 'head', args: ['-c', `${n - command.length}`, '/dev/zero'] });
  job.end({ step: '' });
  return readFileSync(join(root, LOG), 'utf8').startsWith('$ head');
});

wait('warmServerMs', 1, async () => {
  const client = await (await openServers()).lease('a');
  const server = [await client.state()];
  client.socket.close();
  return () => survivors(server).length === 0;
});
amount('serverLogCharacters', async (n) => {
  const { lease } = await openServers();
  await (await lease('a')).say('window/logMessage', { type: 3, message: 'first'.padEnd(n - 1, '.') });
  const [{ log }] = (await lease('a')).heard('stillpoint/lease');
  expect(log).toHaveLength(limits.serverLogCharacters);
  return log.startsWith('first');
});
wait('unwatchedSessionMinutes', MINUTE, async () => {
  const { unwatchedMinutes } = readSettings([], {});
  const { join } = await openGateway({ 'a.script': '' }, { preset: scripted(), unwatchedMinutes });
  const viewer = await join();
  await viewer.request('stillpoint/start', { file: 'a.script' });
  await viewer.stop(1);
  const adapters = descendants(process.pid).filter(({ command }) => command.includes('scripted-adapter'));
  viewer.socket.close();
  return () => survivors(adapters).length === 0;
});
