import { afterAll, expect, onTestFinished, vi } from 'vitest';
import { limits } from '#shared/limits.ts';
import { name, newPassword, read } from '../../src/hub/accounts/fields.ts';
import { countGuess } from '../../src/hub/accounts/guesses.ts';
import { Passwords } from '../../src/hub/accounts/passwords.ts';
import { Traffic } from '../../src/hub/embeds/traffic.ts';
import { clone } from '../../src/hub/workspaces/gateway-calls.ts';
import { createRequest } from '../../src/hub/workspaces/requests.ts';
import { create, memoryHub } from '../hub/memory-hub.ts';
import { openStandIn, started, upgrade } from '../proxy/stand-in.ts';
import { openHub } from '../support/hub.ts';
import { send } from '../support/wire.ts';
import { accepts, age, amount, DAY, MINUTE, times, wait } from './edges.ts';

const gateway = await openStandIn();
const hub = await openHub({ spawner: gateway.spawner });
const [admin, ann] = [await hub.admin(), await hub.user('Ann')];
const id = await started(ann);
afterAll(async () => {
  await hub.close();
  gateway.close();
});

const field = (shape, words) => (n) => accepts(words, () => read(shape, 'x'.repeat(n)));
amount('nameCharacters', field(name, 'A name has at most'));
amount('longestPassword', field(newPassword, 'A password has at most'));
amount('shortestPassword', field(newPassword, 'A password needs at least'), { least: true });
amount('gitUrlCharacters', field(createRequest.shape.gitUrl, `${limits.gitUrlCharacters}`));
amount('hubRequestBytes', async (n) => {
  const { body } = await hub.stranger().http('api/login', { method: 'POST', body: Buffer.from('{}'.padEnd(n)) });
  return body.code !== 'too-large';
});
amount('embedOrigins', (n) => {
  const origins = times(n, (index) => `https://${index}.example.com`);
  return accepts('origins are allowed', () => admin.api('PATCH', 'admin/embeds', { origins }));
});
amount('auditPage', async (n) => {
  for (let count = 0; count < n; count++) await hub.context.audit(null, 'filler', `${count} of ${n}`);
  return (await admin.api('GET', 'admin/audit')).some(({ target }) => target === `0 of ${n}`);
});

const hashes = (n) => {
  const passwords = new Passwords([16, 1, 1]);
  return accepts('', () => Promise.all(times(n, () => passwords.hash('a'))));
};
amount('hashesAtOnce', (n) => hashes(n + limits.hashesWaiting));
amount('hashesWaiting', (n) => hashes(n + limits.hashesAtOnce));

/** The addresses are only labels in the database. */
const guesses = (n, guess) =>
  accepts('Too many wrong passwords', async () => {
    for (let count = 0; count < n; count++) await countGuess(hub.context.database, ...guess(count));
  });
amount('guessesByPair', (n) => guesses(n, () => [`pair ${n}`, `pair ${n}`]));
amount('guessesByAddress', (n) => guesses(n, (count) => [`address ${n}`, `${count}`]));
amount('guessesByAccount', (n) => guesses(n, (count) => [`${count}`, `account ${n}`]));
age('guessMinutes', MINUTE, async () => {
  await guesses(limits.guessesByPair, () => ['late', 'late']);
  return async () => !(await guesses(1, () => ['late', 'late']));
});
age('loginDays', DAY, async () => {
  const person = await hub.signIn('Ann');
  return async () => (await person.api('GET', 'me')).user !== null;
});
age('invitationDays', DAY, async () => {
  const invite = async () => (await admin.api('POST', 'admin/invitations', {})).secret;
  const secrets = [await invite(), await invite()];
  const person = () => ({ name: 'New', email: `${secrets.length}@example.com`, password: 'a password for tests' });
  return () => accepts('link', () => hub.stranger().api('POST', 'join', { invite: secrets.pop(), ...person() }));
});

const toWorkspace = (path) => ({
  host: '127.0.0.1',
  port: hub.url.port,
  path: `/w/${id}/${path}`,
  headers: ann.headers(),
});
const ticket = async () => new URL((await ann.http(`preview/${id}/3000/`)).headers.location);
const toApp = ({ host, pathname, search }, headers = {}) => ({
  host: '127.0.0.1',
  port: hub.url.port,
  path: pathname + search,
  headers: { host, ...headers },
});
age('previewTicketMs', 1, async () => {
  const tickets = [await ticket(), await ticket()];
  return async () => (await send(toApp(tickets.pop()))).status === 302;
});
amount(
  'proxiedConnections',
  async (n) => {
    const all = await Promise.all(times(n, () => upgrade(toWorkspace('dap'))));
    await Promise.all(all.map(({ socket, closed }) => socket.destroy() && closed));
    const open = () => hub.context.metrics.getSingleMetricAsString('stillpoint_hub_proxied_connections');
    await expect.poll(open).toMatch(/ 0$/);
    return all.every(({ status }) => status === 101);
  },
  { lowered: 3 },
);

function stalling(request) {
  gateway.onRequest = () => {};
  onTestFinished(() => void gateway.reset());
  const answered = vi.fn();
  send(request).then(({ text }) => answered(text));
  return () => `${answered.mock.calls}`.includes('did not answer in time');
}
wait('gatewayStallMs', 1, () => stalling(toWorkspace('api/x')));
wait('previewStallMs', 1, async () => {
  const address = await ticket();
  const [cookie] = (await send(toApp(address))).headers['set-cookie'][0].split(';');
  return stalling(toApp(new URL('/', address), { cookie }));
});

/** What the hub keeps of a line from a workspace's clone. */
async function kept(line) {
  gateway.onRequest = (_, response) => response.end(`${JSON.stringify(line)}\n{"done":true}\n`);
  onTestFinished(() => void gateway.reset());
  const report = vi.fn();
  const there = { connect: () => gateway.spawner.connect(id), token: '' };
  await clone(there, {}, report, new AbortController().signal).catch(({ message }) => report(message));
  return report.mock.calls[0][0];
}
amount('stepCharacters', async (n) => (await kept({ step: 'x'.repeat(n) })).length === n);
amount('cloneProblemCharacters', async (n) => (await kept({ problem: { message: 'x'.repeat(n) } })).length === n);

wait('startMinutes', MINUTE, async () => {
  const { ann, hold } = await memoryHub();
  const [id, { reached }] = [await create(ann), hold('start')];
  await ann.api('POST', `workspaces/${id}/start`);
  await reached;
  return async () => /had not started after/.test((await ann.api('GET', `workspaces/${id}`)).problem?.message);
});

async function embedding() {
  const all = await memoryHub();
  await all.admin.api('PATCH', 'admin/embeds', { enabled: true, origins: ['https://docs.example.com'] });
  return { ...all, run: () => all.hub.stranger().http('embed/runs', { method: 'POST' }) };
}
amount('embedConnections', (n) => {
  const traffic = new Traffic({ bytes: 0 });
  return accepts('Too many requests to this run', () => times(n, () => traffic.add({ onEnd() {} })));
});
wait('embedStartMs', 1, async () => {
  const { hold, run } = await embedding();
  const [{ reached }, answered] = [hold('start'), vi.fn()];
  run().then(({ status }) => answered(status));
  await reached;
  return () => answered.mock.calls[0]?.[0] === 503;
});
age('embedHoldMs', 1, async () => {
  const { hooks, run, files, swept } = await embedding();
  hooks.start = hooks.remove = () => Promise.reject(new Error('The engine is away.'));
  await run();
  hooks.remove = undefined;
  return async () => {
    await swept();
    return files.size === 1;
  };
});
