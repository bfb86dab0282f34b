import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { openGateway, TOKEN } from '../support/gateway.ts';

const bearer = { authorization: `Bearer ${TOKEN}` };

test('a wrong token opens nothing, and nor does a way round healthz', async () => {
  const { http } = await openGateway();
  for (const headers of [{}, { authorization: 'Bearer wrong' }])
    for (const route of ['nothing-here', '?token=wrong', 'healthz/../api/workspace', 'healthz/..%2fapi/workspace'])
      expect((await http(route, { headers })).status, route).toBe(401);
});

test('the token in the address is traded for a cookie that scripts cannot read and that does not hold it', async () => {
  const { http } = await openGateway({}, { basePath: '/ide/' });
  expect((await http(`/ide?token=${TOKEN}`, { headers: {} })).headers.location).toBe(`/ide/?token=${TOKEN}`);
  const [cookie] = (await http(`?token=${TOKEN}`, { headers: {} })).headers['set-cookie'];
  expect(cookie).toMatch(/Path=\/ide\/; HttpOnly; SameSite=Lax/);
  expect(cookie).not.toContain(TOKEN);
  expect((await http('api/workspace', { headers: { cookie: cookie.split(';')[0] } })).status).toBe(200);
});

test('a foreign Origin is refused, token or not', async () => {
  const { http, connect, url } = await openGateway();
  for (const origin of ['https://example.test', 'null', `http://127.0.0.1:${Number(url.port) + 1}`]) {
    expect((await http('api/workspace', { headers: { ...bearer, origin } })).body.code).toBe('foreign-origin');
    await expect(connect('dap', { ...bearer, origin })).rejects.toThrow('403');
  }
  expect((await http('api/workspace', { headers: { ...bearer, origin: url.origin } })).status).toBe(200);
});

test('a foreign Host is refused, and a forwarded port or an allowed name is not', async () => {
  const { http } = await openGateway({}, { allowedHosts: ['ide.test'] });
  const status = async (host) => (await http('api/workspace', { headers: { ...bearer, host } })).status;
  for (const host of ['example.test', 'localhost.example.test', '127.0.0.1.example.test:80'])
    expect(await status(host), host).toBe(403);
  for (const host of ['localhost:9', '[::1]:9', '127.0.0.1:9', 'ide.test']) expect(await status(host), host).toBe(200);
});

test('the page has a strict content security policy and cannot be framed', async () => {
  const { headers, body } = await (await openGateway()).http('');
  const own = createHash('sha256').update(/<script>(.*?)<\/script>/s.exec(body)[1]);
  const scripts = `script-src 'self' 'wasm-unsafe-eval' 'sha256-${own.digest('base64')}'`;
  const policy = headers['content-security-policy'].split(';');
  expect(policy).toEqual(expect.arrayContaining(["default-src 'self'", scripts, "frame-ancestors 'none'"]));
  expect(headers['referrer-policy']).toBe('no-referrer');
});
