import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { limits } from '#shared/limits.ts';
import { openHub, PASSWORD } from '../support/hub.ts';
import { checkout } from '../support/processes.ts';

const METRICS = 'the-metrics-token';
/** Files that any site's page may load. */
const FRAMED = ['embed.js', 'embed/', 'embed/assets/*'];
let [hub, admin, ann] = [];

beforeAll(async () => {
  const args = ['--public-url', 'https://hub.example.com/team', '--log-level', 'debug'];
  hub = await openHub({ args, env: { STILLPOINT_METRICS_TOKEN: METRICS } });
  [admin, ann] = [await hub.admin(), await hub.user('Ann')];
});
afterAll(() => hub.close());

const short = (url) => url.replace(/^\/team\/(?=.)/, '');
const credentials = { method: 'POST', body: { email: 'ann@example.com', password: PASSWORD } };

/** Asks every registered route that `chosen` picks, and gives those that did not answer with `status`. */
async function exceptions(person, headers, status, chosen = (_route) => true) {
  const routes = hub.routes.filter(chosen);
  expect(routes.length).toBeGreaterThan(5);
  const found = new Set();
  for (const { method, url } of routes) {
    const answer = await person.http(url.replace(/:\w+|\*/g, '1'), { method, headers });
    if (answer.status !== status) found.add(short(url));
  }
  return [...found].sort();
}

test.each([
  { origin: 'https://app.hub.example.com' },
  { origin: 'http://127.0.0.1:1' },
  { origin: 'null' },
  { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'image' },
  { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'iframe' },
  { host: 'rebound.example.com' },
  { host: 'app.localhost' },
])("no route takes an administrator's cookie with %j", async (headers) => {
  expect(await exceptions(admin, headers, 403)).toEqual([...(headers.host ? [] : FRAMED), 'healthz', 'metrics']);
});

test('another site may link to the page, and not to the API', async () => {
  const headers = { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' };
  expect((await admin.http('', { headers })).status).toBe(200);
  expect(await exceptions(admin, headers, 403, ({ url }) => url.startsWith('/team/api/'))).toEqual([]);
});

test('every change needs the header, and every route under admin an administrator', async () => {
  const changes = ({ method, url }) => url.startsWith('/team/api/') && !['GET', 'HEAD'].includes(method);
  expect(await exceptions(admin, { 'x-stillpoint-hub': undefined }, 403, changes)).toEqual([]);
  expect(await exceptions(ann, {}, 403, ({ url }) => url.includes('/admin/'))).toEqual([]);
  expect((await ann.http('api/%61dmin/users')).status).toBe(403);
});

test('at the public address the cookie is bound to the host, and a planted one counts for nothing', async () => {
  const browser = hub.stranger({ host: 'hub.example.com', origin: 'https://hub.example.com' });
  expect((await browser.http('api/login', credentials)).headers['set-cookie']).toEqual([
    expect.stringMatching(
      /^__Host-[\w-]+=stillpoint_key_[\w-]{43}; Max-Age=1209600; Path=\/; Secure; HttpOnly; SameSite=Lax$/,
    ),
  ]);
  const who = async (person, cookie) => (await person.http('api/me', { headers: { cookie } })).body.user?.name;
  const planted = admin.headers().cookie;
  expect(await who(browser, planted)).toBeUndefined();
  expect(await who(browser, `${planted}; ${browser.headers().cookie}`)).toBe('Ann');
  expect(await who(ann, `${planted}; ${ann.headers().cookie}`)).toBeUndefined();
  expect((await browser.http('api/me', { headers: { origin: 'http://hub.example.com' } })).status).toBe(403);
});

test('forwarded headers count only from a trusted proxy', async () => {
  const seen = async (proxies) => {
    const own = await openHub({ args: ['--trusted-proxies', proxies, '--allow-host', 'hub.example.com'] });
    onTestFinished(own.close);
    const [boss] = [await own.admin(), await own.user('Ann')];
    const headers = {
      'x-forwarded-for': '192.0.2.9, 192.0.2.1',
      'x-forwarded-proto': 'https',
      'x-forwarded-host': 'hub.example.com',
    };
    const answer = await own.stranger(headers).http('api/login', credentials);
    return [(await boss.api('GET', 'admin/audit'))[0].address, answer.headers['set-cookie'][0].includes('Secure')];
  };
  expect(await seen('127.0.0.0/8')).toEqual(['192.0.2.1', true]);
  expect(await seen('127.0.0.2')).toEqual(['127.0.0.1', false]);
});

test('the page runs only its own scripts and cannot be framed, and assets are only assets', async () => {
  const { headers, body } = await hub.stranger().http('');
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  expect(headers).toMatchObject({ 'x-frame-options': 'DENY', 'cache-control': 'no-store' });
  const script = await hub.stranger().http(/src="([^"]+\.js)"/.exec(body)[1]);
  expect(script.headers).toMatchObject({
    'cache-control': expect.stringContaining('immutable'),
    'content-type': expect.stringContaining('javascript'),
  });
  for (const path of [
    'assets/..%2fhub.html',
    'assets/..%2f..%2f..%2fpackage.json',
    'assets/',
    'assets/%00',
    'assets/no.js',
  ])
    expect([400, 403, 404], path).toContain((await hub.stranger().http(path)).status);
  expect((await hub.stranger().http('/team?next=x')).headers.location).toBe('/team/?next=x');
});

test('a bad body is refused with its cause', async () => {
  const send = async (body) => (await hub.stranger().http('api/login', { method: 'POST', body })).body;
  expect(await send({ email: 'ann', password: '' })).toEqual({
    code: 'bad-request',
    message: 'That is not an email address.',
  });
  for (const body of [null, [], { email: {} }, Buffer.from('{')]) expect((await send(body)).code).toBe('bad-request');
  expect((await send('x'.repeat(limits.hubRequestBytes))).code).toBe('too-large');
});

test('metrics need their token, and without one there are none', async () => {
  expect((await admin.http('metrics', { headers: { authorization: 'Bearer wrong' } })).status).toBe(401);
  const { body } = await hub.stranger({ authorization: `Bearer ${METRICS}` }).http('metrics');
  expect(body).toContain('stillpoint_hub_audit_entries_total{action="user.join"} 2');
  expect(body).toContain('stillpoint_hub_request_seconds_count{method="POST",route="/team/api/join",status="200"} 2');
  const plain = await openHub();
  onTestFinished(plain.close);
  expect((await (await plain.admin()).http('metrics')).status).toBe(404);
});

test('no secret reaches the log or the database', async () => {
  const { secret } = await admin.api('POST', 'admin/invitations', {});
  const slip = 'p4ssword@in-the-wrong-field';
  for (const path of ['', 'nowhere', '%zz']) await ann.http(`${path}?invite=${secret}`);
  for (const body of [{ email: slip, password: PASSWORD }, Buffer.from(`{"password": ${PASSWORD}}`)])
    await hub.stranger().http('api/login', { method: 'POST', body });
  const { stateDir } = hub.context.settings;
  const files = readdirSync(stateDir).map((name) => join(stateDir, name));
  const stored = files.map((path) => readFileSync(path, 'latin1')).join();
  expect(stored).toContain('ann@example.com');
  expect([stateDir, ...files].filter((path) => statSync(path).mode & 0o077)).toEqual([]);
  expect(hub.logs.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ level: 'debug', route: '/team/', user: ann.id }),
  );
  const secrets = [
    PASSWORD,
    slip,
    secret,
    METRICS,
    hub.link.searchParams.get('invite'),
    ...ann.cookies.values(),
    ...admin.cookies.values(),
  ];
  expect(secrets.filter((one) => `${hub.logs}${stored}`.includes(one))).toEqual([]);
});

test('the manual names every route of the API', () => {
  const manual = readFileSync(`${checkout}docs/hub-api.md`, 'utf8').replace(/\/[A-Z]+/g, '/ID');
  const routes = hub.routes.filter(({ method, url }) => method !== 'HEAD' && url.startsWith('/team/api/'));
  const names = routes.map(({ method, url }) => `\`${method} ${short(url).replace(/:\w+/g, 'ID')}\``);
  expect(names.filter((name) => !manual.includes(name))).toEqual([]);
});
