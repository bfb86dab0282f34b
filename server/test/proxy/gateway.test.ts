import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { shorten } from '../limits/edges.ts';
import { openHub } from '../support/hub.ts';
import { send } from '../support/wire.ts';
import { openStandIn, started, switching, upgrade } from './stand-in.ts';

const gateway = await openStandIn();
const options = { spawner: gateway.spawner, args: ['--max-running', '10'] };
// This one never checks by the clock, so what it cuts, it cuts at once.
vi.useFakeTimers({ toFake: ['setInterval'] });
const hub = await openHub(options);
vi.useRealTimers();
const replica = await openHub({ ...options, folders: hub.folders });
const [ann, bob] = [await hub.user('Ann'), await hub.user('Bob')];
const id = await started(ann, undefined, `"><script>$&`);
beforeEach(() => void gateway.reset());
afterAll(async () => {
  await replica.close();
  await hub.close();
  gateway.close();
});

/** A request below `w/ID/`, with its path as it is written. */
const to = (path, { person = ann, at = hub, workspace = id, headers = {}, ...more } = {}) => ({
  host: '127.0.0.1',
  port: at.url.port,
  path: `/w/${workspace}/${path}`,
  headers: person.headers(headers),
  agent: false,
  ...more,
});
const answerWith = (text) => {
  gateway.onRequest = ({ socket }) => socket.end(text);
  gateway.onUpgrade = (_, socket) => socket.end(text);
};

test("the IDE's page is the hub's own, and is confined to its workspace", async () => {
  const { text, headers } = await send(to(''));
  expect(text).toContain(
    '<body data-role="owner" data-hub="../../" data-workspace-name="&#34;&#62;&#60;script&#62;$&#38;"',
  );
  const script = /src="(.+?\.js)"/.exec(text)[1];
  expect((await ann.fetch(new URL(script, `${hub.url}w/${id}/`))).headers.get('content-type')).toContain('javascript');
  const policy = headers['content-security-policy'].replaceAll(hub.url.href, '/');
  expect(policy).not.toContain("'self'");
  expect(policy).toContain("default-src /assets/; script-src /assets/ 'wasm-unsafe-eval';");
  expect(policy).toContain(
    `connect-src /assets/ /w/${id}/ ws://${hub.url.host}/w/${id}/ /api/me /api/teammates /api/embeds /api/workspaces/${id} /api/workspaces/${id}/;`,
  );
  expect((await hub.stranger().http(`w/${id}/`)).headers.location).toBe(`/?next=%2Fw%2F${id}%2F`);
  expect((await ann.http(`w/${id}?file=a`)).headers.location).toBe(`/w/${id}/?file=a`);
  const stopped = await ann.api('POST', 'workspaces', { name: 'Stopped' });
  expect((await ann.http(`w/${stopped.id}/?file=a`)).headers.location).toBe(`/?open=${stopped.id}&file=a`);
  expect((await ann.http(`w/${stopped.id}/api/git`)).body.message).toContain('not running');
  expect(gateway.seen).toEqual([]);
});

test('nothing reaches a gateway from a stranger, another origin or a tricky path', async () => {
  const refused = async (status, path, more = {}) => {
    const statuses = [(await send(to(path, more))).status, (await upgrade(to(path, more))).status];
    expect(statuses, `${path} ${JSON.stringify(more.headers)}`).toEqual([status, status]);
  };
  await refused(401, 'dap', { person: hub.stranger() });
  for (const person of [bob, await hub.admin()]) for (const path of ['', 'dap']) await refused(404, path, { person });
  for (const origin of ['null', `http://${id}-80.localhost:${hub.url.port}`, 'http://127.0.0.1:1'])
    await refused(403, 'dap', { headers: { origin } });
  await refused(403, 'api/git', { headers: { 'sec-fetch-site': 'same-site' } });
  for (const use of ['script', 'worker', 'sharedworker', 'serviceworker', 'style', 'iframe', 'object'])
    await refused(403, 'api/git', { headers: { 'sec-fetch-dest': use } });
  const tricks = `hub/activity hub HUB/clone %68ub/clone /hub/clone ./hub/clone api/../hub/clone api/%2e%2E/hub/clone
    api/..%2fhub api/..%5chub api/..\\hub api/%252e%252e/hub api//x api/x;y api/%00 assets/main.js ../x`.split(/\s+/);
  for (const path of tricks) await refused(404, path);
  expect((await upgrade(to('dap', { headers: { upgrade: 'h2c' } }))).status).toBe(400);
  expect(gateway.seen).toEqual([]);
});

test('a gateway is told who is asking, and gets no cookie or header that a client chose', async () => {
  await ann.api('PUT', `workspaces/${id}/shares/${bob.id}`, { role: 'view' });
  onTestFinished(() => ann.api('DELETE', `workspaces/${id}/shares/${bob.id}`));
  const headers = { authorization: 'Bearer mine', 'x-stillpoint-role': 'owner', referer: hub.url.href, 'x-other': '1' };
  const inner = 'GET /hub/activity HTTP/1.1\r\nHost: x\r\n\r\n';
  gateway.onRequest = (request, response) => request.pipe(response);
  const chunked = { ...headers, 'transfer-encoding': 'chunked' };
  expect((await send(to('api/a%20b?c=%2F..', { person: bob, headers: chunked, body: inner }))).text).toBe(inner);
  (await upgrade(to('dap', { person: bob, headers }))).socket.destroy();

  const told = {
    host: 'localhost',
    authorization: expect.stringMatching(/^Bearer .{20}/),
    'x-stillpoint-role': 'view',
    'x-stillpoint-user': bob.id,
    'x-stillpoint-name': 'Bob',
  };
  const socket = { upgrade: 'websocket', 'sec-websocket-key': expect.any(String), 'sec-websocket-version': '13' };
  expect(gateway.seen.map(({ url, headers }) => [url, headers])).toEqual([
    ['/api/a%20b?c=%2F..', { ...told, connection: 'keep-alive', 'transfer-encoding': 'chunked' }],
    ['/dap', { ...told, ...socket, connection: 'Upgrade' }],
  ]);
});

test("no header of a gateway's gets through: in an answer, an interim one, a trailer or a 101", async () => {
  const evil = `Set-Cookie Clear-Site-Data Location Refresh Link Service-Worker-Allowed Cache-Control WWW-Authenticate
    Content-Security-Policy Access-Control-Allow-Origin X-Accel-Redirect Content-Disposition Content-Encoding Content-Type
    Sec-WebSocket-Protocol X-Content-Type-Options`
    .split(/\s+/)
    .map((name) => `${name}: evil`)
    .join('\r\n');
  const final = `HTTP/1.1 200 evil\r\n${evil}\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n${evil}\r\n\r\n`;
  answerWith(`HTTP/1.1 103 Early Hints\r\n${evil}\r\n\r\n${final}`);
  let wire = '';
  const sent = request(to('api/x')).on('socket', (socket) => socket.on('data', (bytes) => (wire += bytes)));
  const [answer] = await once(sent.end(), 'response');
  await answer.toArray();
  expect(wire).toContain('\r\nhi\r\n');
  expect(wire).not.toContain('evil');
  expect(answer.headers).toMatchObject({
    'content-disposition': 'attachment',
    'content-security-policy': expect.stringMatching(/^sandbox; default-src 'none'/),
    'x-content-type-options': 'nosniff',
    'cache-control': 'private, no-store',
  });

  gateway.onUpgrade = (request, socket) => socket.write(switching(request, evil));
  const opened = await upgrade(to('dap'));
  opened.socket.destroy();
  expect(opened.status).toBe(101);
  expect(JSON.stringify(opened.headers)).not.toContain('evil');
  answerWith(`HTTP/1.1 403 evil\r\n${evil}\r\nContent-Length: 0\r\n\r\n`);
  const refused = await upgrade(to('dap'));
  expect(refused.status).toBe(403);
  expect(JSON.stringify(refused.headers)).not.toContain('evil');
});

test('a gateway can give data, images and downloads, but no code, page or redirect', async () => {
  const given = (status, headers) => {
    gateway.onRequest = (_, response) => response.writeHead(status, headers).end('x');
    return send(to('api/x'));
  };
  const typeOf = async (type) => (await given(200, { 'content-type': type })).headers['content-type'];
  const active = `text/html text/javascript application/javascript text/css application/wasm application/xml text/xsl
    application/pdf multipart/x-mixed-replace image/png,text/html application/json+xml`.split(/\s+/);
  for (const type of active) expect(await typeOf(type), type).toBe('application/octet-stream');
  for (const type of ['application/json', 'image/png', 'image/svg+xml'])
    expect(await typeOf(`${type}; a=b,text/html`)).toBe(type);
  const named = await given(200, { 'content-disposition': "inline; filename*=UTF-8''%C3%A9%0D%0A%22.txt" });
  expect(named.headers['content-disposition']).toBe(
    `attachment; filename="____.txt"; filename*=UTF-8''%c3%a9%0d%0a%22%2e%74%78%74`,
  );
  for (const status of [301, 302, 304, 307, 308, 401, 407, 421])
    expect((await given(status, { location: '/' })).json().message).toContain(`answered with status ${status}`);
  expect((await given(409, {})).status).toBe(409);
});

test('a gateway that sends garbage, resets or stalls harms only its own requests', async () => {
  const healthy = await upgrade(to('dap'));
  const garbage = [
    '',
    '\0\x01garbage',
    'HTTP/1.1 000 X\r\n\r\n',
    'HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab',
    `HTTP/1.1 200 OK\r\nX: ${'x'.repeat(100_000)}\r\n\r\n`,
    `${'HTTP/1.1 102 Wait\r\n\r\n'.repeat(1000)}`,
    switching({ headers: {} }).replace('101', '200').replace('Upgrade: websocket', 'Bad Name: 1'),
    switching({ headers: {} }),
  ];
  for (const text of garbage) {
    answerWith(text);
    expect((await send(to('api/x'))).json().code, text.slice(0, 60)).toBe('disconnected');
    expect((await upgrade(to('dap'))).status, text.slice(0, 60)).toBe(503);
  }
  gateway.onRequest = ({ socket }) => socket.resetAndDestroy();
  expect((await send(to('api/x'))).status).toBe(503);
  for (const rest of ['Content-Length: 9\r\n\r\nhalf', 'Transfer-Encoding: chunked\r\n\r\n1\r\na\r\nzz']) {
    answerWith(`HTTP/1.1 200 OK\r\n${rest}`);
    await expect(send(to('api/x'))).rejects.toThrow(/aborted|hang up|ECONNRESET/);
  }

  gateway.reset();
  shorten({ proxiedConnections: 3 });
  gateway.onRequest = () => {};
  const waiting = [1, 2].map(() =>
    request(to('api/x'))
      .on('error', () => {})
      .end(),
  );
  await expect.poll(() => gateway.seen.length).toBe(2);
  expect((await send(to('api/x'))).status).toBe(429);
  const other = await upgrade(to('dap', { person: bob, workspace: await started(bob) }));
  expect(other.status).toBe(101);
  for (const one of [...waiting, other.socket]) one.destroy();
  await expect.poll(() => gateway.seen.slice(0, 2).every(({ socket }) => socket.destroyed)).toBe(true);

  shorten({ gatewayStallMs: 50 });
  gateway.onUpgrade = () => {};
  expect((await send(to('api/x'))).json().message).toContain('did not answer in time');
  expect((await upgrade(to('dap'))).status).toBe(503);
  healthy.socket.write('still here');
  expect(`${await once(healthy.socket, 'data')}`).toBe('still here');
  healthy.socket.destroy();
  expect(hub.logs.filter((line) => line.includes('"error"'))).toEqual([]);
});

test('uploads are streamed, and a browser that reads nothing holds the gateway back', async () => {
  gateway.onRequest = (request, response) => request.once('data', (first) => response.writeHead(413).end(first));
  const upload = request(to('api/files/upload', { method: 'PUT', headers: { 'content-length': 2 ** 30 } }));
  upload.on('error', () => {}).write('begun');
  const [refusal] = await once(upload, 'response');
  expect([refusal.statusCode, `${await refusal.toArray()}`]).toEqual([413, 'begun']);
  upload.destroy();

  // It ends as a stall, which it wouldn't if the hub went on reading.
  shorten({ gatewayStallMs: 400 });
  const chunk = Buffer.alloc(2 ** 20);
  const poured = new Promise((resolve) => {
    gateway.onRequest = (_, response) => {
      let mebibytes = 0;
      const pour = () => (++mebibytes < 256 ? response.write(chunk, (error) => error || pour()) : response.end());
      response.on('close', () => resolve(mebibytes));
      pour();
    };
  });
  // On a busy machine, the hub may give up before it has reached the gateway.
  const download = () =>
    request(to('api/x'), ({ statusCode }) => statusCode === 503 && download())
      .on('error', () => {})
      .end();
  download();
  expect(await poured).toBeLessThan(64);
});

test('sockets and transfers are cut, in every replica, when their access ends', async () => {
  gateway.onRequest = (_, response) => response.write('begun');
  const hold = async (person, workspace) => {
    const ends = [hub, replica].map(async (at) => {
      const { status, closed } = await upgrade(to('dap', { person, workspace, at }));
      const [download] = await once(request(to('api/x', { person, workspace, at })).end(), 'response');
      expect([status, download.statusCode]).toEqual([101, 200]);
      return [closed, expect(download.toArray()).rejects.toThrow('aborted')];
    });
    return (await Promise.all(ends)).flat();
  };
  const bystander = await upgrade(to('dap'));
  const admin = await hub.admin();
  const endings = {
    Logout: (guest) => guest.api('POST', 'logout'),
    Disabled: (guest) => admin.api('PATCH', `admin/users/${guest.id}`, { disabled: true }),
    Unshared: (guest, route) => ann.api('DELETE', `${route}/shares/${guest.id}`),
    Demoted: (guest, route) => ann.api('PUT', `${route}/shares/${guest.id}`, { role: 'view' }),
    Stopped: (_, route) => ann.api('POST', `${route}/stop`),
    Deleted: (_, route) => ann.api('DELETE', route),
  };
  await Promise.all(
    Object.entries(endings).map(async ([name, end]) => {
      const [guest, workspace] = [await hub.user(name), await started(ann)];
      await ann.api('PUT', `workspaces/${workspace}/shares/${guest.id}`, { role: 'control' });
      const ends = await hold(guest, workspace);
      await end(guest, `workspaces/${workspace}`);
      await Promise.all(ends);
    }),
  );
  bystander.socket.write('still here');
  expect(`${await once(bystander.socket, 'data')}`).toBe('still here');
});

test("a hub that can't check access cuts what is open", async () => {
  const { status, closed } = await upgrade(to('dap'));
  expect(status).toBe(101);
  const failing = vi.spyOn(hub.context.logins, 'live').mockRejectedValue(new Error('The database is away.'));
  onTestFinished(() => failing.mockRestore());
  hub.context.changes.emit('access');
  await closed;
});
