import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test } from 'vitest';
import { openGateway, scripted, TOKEN } from '../support/gateway.ts';
import { invite } from './guests.ts';

const cookieOf = ({ headers }) => headers['set-cookie'][0].split(';')[0];

test('only the owner makes, lists and revokes links, and no answer has a secret again', async () => {
  const gateway = await openGateway({ 'a.js': 'text' });
  const guest = await invite(gateway, 'control');
  expect((await guest.http('api/file?path=a.js')).body.text).toBe('text');
  expect((await guest.http('api/links')).status).toBe(403);
  expect((await guest.http('api/links', { method: 'POST', body: { role: 'view', seconds: 9 } })).status).toBe(403);
  expect((await guest.http(`api/links/${guest.id}`, { method: 'DELETE' })).status).toBe(403);
  await guest.join();
  expect((await gateway.http('api/links')).body).toEqual([
    { id: guest.id, role: 'control', expires: guest.expires, used: true, people: ['Guest 1'] },
  ]);
  for (const body of [{ role: 'owner', seconds: 9 }, { role: 'view' }, { role: 'view', seconds: 1e9 }])
    expect((await gateway.http('api/links', { method: 'POST', body })).status).toBe(400);
  for (const route of [`?share=${guest.id}`, `?token=${guest.secret}`, `?share=${TOKEN}`])
    expect((await gateway.http(route, { headers: {} })).status).toBe(401);
});

test('a link becomes a cookie of its own, and the owner who opens it stays the owner', async () => {
  const gateway = await openGateway();
  const { secret, revoke } = await invite(gateway);
  const owner = cookieOf(await gateway.http(`?token=${TOKEN}`, { headers: {} }));
  const page = await gateway.http(`?share=${secret}`, { headers: {} });
  expect(page.body).toContain('data-role="view"');
  expect((await gateway.http('api/settings', { headers: { cookie: cookieOf(page) } })).status).toBe(403);
  const own = await gateway.http(`?share=${secret}`, { headers: { cookie: owner } });
  expect(own.body).toContain('data-role="owner"');
  expect(own.headers['set-cookie']).toBeUndefined();
  await revoke();
  expect((await gateway.http('api/links', { headers: { cookie: `${cookieOf(page)}; ${owner}` } })).status).toBe(200);
});

test('revoking closes sockets of every kind and a download, and says why', async () => {
  const gateway = await openGateway({ 'big.bin': Buffer.alloc(40 << 20) });
  const guest = await invite(gateway, 'control');
  const other = await (await invite(gateway)).join();
  const sockets = await Promise.all(['dap', 'history', 'events', 'drafts', 'terminal'].map(guest.connect));
  const asked = request(new URL('api/files/download?path=big.bin', gateway.url), {
    headers: guest.headers,
    agent: false,
  });
  const [download] = await once(asked.end(), 'response');
  expect(download.statusCode).toBe(200);
  await guest.revoke();
  await Promise.all(sockets.map(({ closed }) => closed));
  await expect(download.toArray()).rejects.toThrow('aborted');
  expect((await guest.http('api/workspace')).body).toMatchObject({
    code: 'link-ended',
    message: expect.stringContaining('revoked'),
  });
  await expect(guest.connect('dap')).rejects.toThrow('401');
  expect((await other.request('stillpoint/ping')).success).toBe(true);
});

test('a link that expires closes its sockets', async () => {
  const gateway = await openGateway();
  const guest = await invite(gateway, 'view', 2);
  await (await guest.connect('dap')).closed;
  expect((await guest.http('api/workspace')).body.message).toContain('expired');
  expect((await gateway.http('api/links')).body).toEqual([]);
});

test('a link to view lasts through a restart, and ends before another run shows', async () => {
  const gateway = await openGateway({ 'a.script': 'one', 'b.script': 'private' }, { preset: scripted() });
  const [guest, helper, owner] = [await invite(gateway), await invite(gateway, 'control'), await gateway.join()];
  const viewer = await guest.join();
  await owner.request('stillpoint/start', { file: 'a.script' });
  await viewer.stop(1);
  const { sessionId } = (await owner.request('stillpoint/restart')).body;
  await viewer.event('stillpoint/snapshot', ({ session }) => session.id === sessionId);
  await owner.request('stillpoint/start', { file: 'b.script' });
  await viewer.closed;
  expect(JSON.stringify(viewer.messages)).not.toMatch(/b\.script|private/);
  expect((await guest.http('api/workspace')).body.message).toContain('another has begun');
  expect((await helper.http('api/workspace')).status).toBe(200);
});

test('a viewer that floods, or sends a huge message, is cut off alone', async () => {
  const gateway = await openGateway();
  const guest = await invite(gateway);
  const [flood, huge, calm] = [await guest.join(), await guest.join(), await guest.join()];
  for (let seq = 0; seq < 5000; seq++) flood.send({ seq, type: 'request', command: 'stillpoint/ping' });
  huge.send({ padding: 'x'.repeat(4 << 20) });
  await Promise.all([flood.closed, huge.closed]);
  expect(flood.messages.length).toBeLessThan(2500);
  expect((await calm.request('stillpoint/ping')).success).toBe(true);
});
