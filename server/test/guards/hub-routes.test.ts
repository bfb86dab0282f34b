import { connect } from 'node:net';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { buildHosted } from '../../src/hosted/gateway.ts';
import { started } from '../proxy/stand-in.ts';
import { makeFolders } from '../support/folders.ts';
import { openHub, PASSWORD } from '../support/hub.ts';
import { startProvider } from '../support/oidc.ts';
import { FOR_VIEWERS, openRoutes, refusedWith, under } from './walk.ts';

const SECRETS = { STILLPOINT_METRICS_TOKEN: 'the-metrics-token', STILLPOINT_OIDC_CLIENT_SECRET: 'the-client-secret' };
const ALL = 'DELETE GET OPTIONS PATCH POST PUT QUERY TRACE';
/** Files that any site's page may load, and what a probe asks. */
const FOR_ANY_SITE = { 'embed.js': 'GET', 'embed/': 'GET', 'embed/assets/*': 'GET', healthz: 'GET' };
/** All that a stranger may ask. A new route is closed until it is named here. */
const FOR_STRANGERS = {
  '/team': 'GET',
  ...under('/team/', {
    ...FOR_ANY_SITE,
    '': 'GET',
    'assets/*': 'GET',
    'api/me': 'GET',
    'api/login': 'POST',
    'api/logout': 'POST',
    'api/invitation': 'POST',
    'api/join': 'POST',
    'oidc/login': 'GET',
    'oidc/callback': 'GET',
    'embed/runs': 'POST',
    'embed/runs/:secret/': 'DELETE GET',
    'embed/runs/:secret/*': ALL,
  }),
};
/** What signing in adds, whoever it is. `w/:id` only adds a slash. */
const FOR_USERS = {
  ...FOR_STRANGERS,
  ...under('/team/', {
    'api/password': 'PUT',
    'api/teammates': 'GET',
    'api/workspaces': 'GET POST',
    'api/embeds': 'GET',
    'w/:id': 'GET',
  }),
};

/** By id. They are real, and run in this process. */
const gateways = new Map();
async function stop(id) {
  const gateway = gateways.get(id);
  gateways.delete(id);
  await gateway?.close().then(gateway.remove);
}
const spawner = {
  async start({ id, token }) {
    const { base, remove } = makeFolders({ 'private.js': '' });
    const gateway = await buildHosted(base, token, 30);
    await gateway.app.listen({ host: '127.0.0.1', port: 0 });
    gateways.set(id, { ...gateway, token, remove });
  },
  running: async () => [...gateways.keys()],
  connect: async (id) => connect(gateways.get(id).app.server.address().port, '127.0.0.1'),
  stop,
  remove: stop,
  close: () => Promise.all([...gateways.keys()].map(stop)),
};

let [provider, hub, admin, ann, viewer, id, run] = [];

beforeAll(async () => {
  provider = await startProvider();
  const args = [
    '--base-path',
    'team',
    '--oidc-issuer',
    provider.issuer,
    '--oidc-client-id',
    'hub',
    '--oidc-anyone',
    'on',
  ];
  hub = await openHub({ args, spawner, env: { ...SECRETS, STILLPOINT_LOG_LEVEL: 'debug' } });
  [admin, ann, viewer] = [await hub.admin(), await hub.user('Ann'), await hub.user('Vi')];
  id = await started(ann);
  await ann.api('PUT', `workspaces/${id}/shares/${viewer.id}`, { role: 'view' });
  await admin.api('PATCH', 'admin/embeds', { enabled: true, origins: ['https://docs.example.com'] });
  run = (await hub.stranger().http('embed/runs', { method: 'POST' })).body.base;
});
afterAll(() => Promise.all([hub.close(), provider.close()]));

/** The gateway's own table, as it is reached under `prefix`. Its page is never asked for: the hub has its own. */
const behind = (prefix) =>
  gateways
    .get(id)
    .routes.filter(({ url }) => url !== '/')
    .map(({ method, url }) => ({ method, url: prefix + url.slice(1) }));

/** Ann's workspace fills every route, so a refusal is never for want of one. Signing out comes last. */
function walk(headers, refused, routes = [...hub.routes, ...behind('/team/w/:id/')]) {
  const last = ({ url }) => Number(url.endsWith('/logout'));
  const ordered = routes.toSorted((one, other) => last(one) - last(other));
  return openRoutes(hub.url, ordered, headers, refused, { ':id': id, ':user': ann.id, ':port': '3000' });
}

/** Metrics have a token of their own, and read no login. */
const forbidden = ({ status, url }) => status === (url.pathname === '/team/metrics' ? 401 : 403);
const absent = (message) => (answer) =>
  answer.status === 404 && (answer.method === 'HEAD' || answer.text.includes(message));
const notPassedOn = absent('nothing at this address');

test("a hub's every route and socket, and a workspace's behind it, is closed to strangers unless named", async () => {
  expect(Math.min(hub.routes.length, behind('/').length)).toBeGreaterThan(50);
  const toSignIn = ({ status, location }) => status === 401 || location?.startsWith('/team/?next=');
  expect(await walk(hub.stranger().headers(), toSignIn)).toEqual(FOR_STRANGERS);
  expect(['upgrade', 'connect'].map((event) => hub.app.server.listenerCount(event))).toEqual([1, 0]);
});

test("no route or socket of a hub, a workspace or an embed's run takes a foreign Origin", async () => {
  const routes = [...hub.routes, ...behind('/team/w/:id/'), ...behind(run)];
  const open = await walk(ann.headers({ origin: 'https://docs.example.com' }), forbidden, routes);
  expect(open).toEqual(under('/team/', FOR_ANY_SITE));
});

test("another user's login opens nothing of a workspace, and an administrator's no way in", async () => {
  const unknown = absent('no such workspace');
  const open = await walk((await hub.user('Sam')).headers(), (answer) => forbidden(answer) || unknown(answer));
  expect(open).toEqual(FOR_USERS);
  const waysIn = [...hub.routes.filter(({ url }) => /^\/team\/(w|preview)\//.test(url)), ...behind('/team/w/:id/')];
  expect(await walk(admin.headers(), unknown, waysIn)).toEqual({ '/team/w/:id': 'GET' });
});

test("a teammate who views has a viewer's routes, and previews", async () => {
  const refused = (answer) => forbidden(answer) || notPassedOn(answer);
  const { '': _page, 'assets/*': _assets, ...passedOn } = FOR_VIEWERS;
  expect(await walk(viewer.headers(), refused, behind('/team/w/:id/'))).toEqual(under('/team/w/:id/', passedOn));
  const own = hub.routes.filter(({ url }) => url !== '/team/w/:id/*');
  expect(await walk(viewer.headers(), forbidden, own)).toEqual({
    ...FOR_USERS,
    ...under('/team/', {
      'api/workspaces/:id': 'GET',
      'w/:id/': 'GET',
      'preview/:id/:port': 'GET',
      'preview/:id/:port/*': 'GET',
    }),
  });
});

test("an embed's reader has only the named routes of its own run", async () => {
  const headers = hub.stranger().headers();
  expect(await walk(headers, notPassedOn, behind(run))).toEqual(
    under(run, {
      dap: 'SOCKET',
      history: 'SOCKET',
      events: 'SOCKET',
      'lsp/:server': 'SOCKET',
      'api/workspace': 'GET',
      'api/file': 'GET PUT',
      'api/language/servers': 'GET',
      'api/files/create': 'POST',
      'api/files/delete': 'POST',
    }),
  );
  expect(await walk(ann.headers(), refusedWith(404), behind(`/team/embed/runs/${id}/`))).toEqual({});
});

test("after every route was asked, the hub's log and audit hold no password, login, ticket or token", async () => {
  const { location } = (await ann.http(`preview/${id}/3000/`)).headers;
  const invitation = await admin.api('POST', 'admin/invitations', {});
  const secrets = [
    ...[PASSWORD, ...Object.values(SECRETS), hub.link.searchParams.get('invite'), invitation.secret],
    ...[admin, ann, viewer].flatMap(({ cookies }) => [...cookies.values()]),
    ...[...gateways.values()].map(({ token }) => token),
    ...[location, run].map((address) => /[\w-]{43}/.exec(address)[0]),
  ];
  for (const path of [`${run}api/workspace`, `w/${id}/api/workspace`, `?invite=${invitation.secret}`, `${run}%zz`])
    await ann.http(path);
  const written = `${hub.logs}${JSON.stringify(await admin.api('GET', 'admin/audit'))}`;
  expect(written).toContain('/team/preview/:id/:port/*');
  expect(secrets.filter((secret) => written.includes(secret))).toEqual([]);
});
