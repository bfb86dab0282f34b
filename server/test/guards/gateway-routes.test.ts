import { expect, onTestFinished, test } from 'vitest';
import { buildGateway } from '../../src/gateway/gateway.ts';
import { buildHosted } from '../../src/hosted/gateway.ts';
import { invite } from '../sharing/guests.ts';
import { makeFolders } from '../support/folders.ts';
import { openGateway, TOKEN } from '../support/gateway.ts';
import { FOR_VIEWERS, openRoutes, refusedWith, under } from './walk.ts';

const files = { 'private.js': '' };
const owner = { authorization: `Bearer ${TOKEN}` };
const PROBE = { healthz: 'GET' };

async function serve(build) {
  const folders = makeFolders(files);
  const gateway = await build(folders);
  onTestFinished(() => gateway.close().then(folders.remove));
  return { ...gateway, origin: await gateway.app.listen({ host: '127.0.0.1', port: 0 }) };
}

test.each(['/', '/under/here/'])(
  "a gateway's every route and socket is closed to strangers and other sites, and to viewers unless named: %s",
  async (basePath) => {
    const gateway = await openGateway(files, { basePath });
    const other = await openGateway({}, { token: "another user's token" });
    const walk = (headers, status) => openRoutes(gateway.url, gateway.routes, headers, refusedWith(status));
    const probe = under(basePath, PROBE);
    expect(gateway.routes.length).toBeGreaterThan(50);

    expect(await walk({}, 401)).toEqual(probe);
    const [theirs] = (await other.http(other.url.search, { headers: {} })).headers['set-cookie'];
    const cookie = theirs.split(';')[0].replace(other.url.port, gateway.url.port);
    expect(await walk({ cookie, 'x-stillpoint-role': 'owner' }, 401)).toEqual(probe);
    expect(await walk({ ...owner, origin: other.url.origin }, 403)).toEqual(probe);

    const viewer = await invite(gateway);
    const toPage = basePath === '/' ? {} : { '/under/here': 'GET' };
    expect(await walk(viewer.headers, 403)).toEqual({ ...under(basePath, FOR_VIEWERS), ...toPage });
    await viewer.revoke();
    expect(await walk(viewer.headers, 401)).toEqual(probe);
  },
);

test("a hosted gateway's every route and socket is closed to all but its hub, and to viewers unless named", async () => {
  const { app, origin, routes } = await serve(({ base }) => buildHosted(base, TOKEN, 30));
  const walk = (headers, status, chosen = routes) => openRoutes(origin, chosen, headers, refusedWith(status));
  const as = (role) => ({ ...owner, 'x-stillpoint-role': role });
  for (const headers of [{ 'x-stillpoint-role': 'owner' }, { authorization: "Bearer another run's token" }])
    expect(await walk(headers, 401)).toEqual(under('/', PROBE));
  expect(await walk(as('view'), 403)).toEqual(under('/', FOR_VIEWERS));
  const hubs = routes.filter(({ url }) => url.startsWith('/hub/'));
  expect(hubs.length).toBeGreaterThan(2);
  expect(await walk(as('control'), 403, hubs)).toEqual({});
  // A listener of its own is a way in that no table has. The one for tunnels is tried in `hosted.test.ts`.
  expect(['upgrade', 'connect'].map((event) => app.server.listenerCount(event))).toEqual([1, 1]);
});

test('the walk finds a route and a socket that were left open, and a new route is closed', async () => {
  const { origin, routes } = await serve(async ({ root, stateDir }) => {
    const options = { token: TOKEN, host: '127.0.0.1', basePath: '/', allowedHosts: [], unwatchedMinutes: 30 };
    const gateway = await buildGateway({ ...options, paths: [root], stateDir, warn: () => {} });
    const { app } = gateway;
    app.post('/api/new', () => ({}));
    app.put('/api/open/:id', () => ({}));
    app.get('/open', { websocket: true }, () => {});
    app.addHook('onSend', async ({ url }, reply) => void (url.startsWith('/api/open') && reply.status(200)));
    app.server.prependListener(
      'upgrade',
      ({ url, headers }) => url.startsWith('/open') && Object.assign(headers, owner),
    );
    return gateway;
  });
  expect(await openRoutes(origin, routes, {}, refusedWith(401))).toEqual({
    '/healthz': 'GET',
    '/api/open/:id': 'PUT',
    '/open': 'SOCKET',
  });
});
