import { afterAll, beforeAll, expect, test } from 'vitest';
import { invite } from '../../src/hub/accounts/invitations.ts';
import { age, HOUR } from '../limits/edges.ts';
import { openHub, PASSWORD, visitor } from '../support/hub.ts';
import { CLIENT_SECRET, startProvider } from '../support/oidc.ts';

let [provider, hub, replica, admin, whileDown] = [];
const codes = [];

beforeAll(async () => {
  provider = await startProvider();
  const env = {
    STILLPOINT_BASE_PATH: 'team',
    STILLPOINT_LOG_LEVEL: 'debug',
    STILLPOINT_OIDC_ISSUER: provider.issuer,
    STILLPOINT_OIDC_CLIENT_ID: 'hub',
    STILLPOINT_OIDC_CLIENT_SECRET: CLIENT_SECRET,
    STILLPOINT_OIDC_DOMAINS: 'Example.com',
    STILLPOINT_OIDC_GROUPS: 'developers, testers',
  };
  hub = await openHub({ env });
  replica = await openHub({ env, folders: hub.folders });
  admin = await hub.admin();
  whileDown = (await hub.stranger().http('oidc/login')).headers.location;
  provider.serve([hub.url]);
});
afterAll(async () => {
  await replica.close();
  await Promise.all([hub.close(), provider.close()]);
});

/** Goes to the provider and signs in there. Gives the browser and the address that it is sent back to. */
async function begin(sub, claims = {}, { next = '', alter = (_query) => {} } = {}) {
  if (claims)
    provider.accounts.set(sub, { email: `${sub}@example.com`, email_verified: true, groups: ['testers'], ...claims });
  const browser = hub.stranger();
  let url = new URL((await browser.http(`oidc/login?next=${encodeURIComponent(next)}`)).headers.location);
  alter(url.searchParams);
  const there = visitor(provider.issuer, new Map(), { 'x-account': sub });
  while (url.origin === provider.issuer) url = new URL((await there.http(url)).headers.location, url);
  codes.push(...url.searchParams.getAll('code'));
  return { browser, url };
}

async function finish({ browser, url }) {
  const { headers } = await browser.http(url, {
    headers: { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' },
  });
  const problem = new URL(headers.location, url).searchParams.get('problem');
  return { to: headers.location, problem, user: (await browser.api('GET', 'me')).user };
}

const signIn = async (...args) => finish(await begin(...args));

test('a provider that is down is told of, and asked again', async () => {
  expect(whileDown).toBe('/team/?problem=oidc-failed');
  expect(await signIn('ann', { name: 'Ann Lee' }, { next: '/team/w/1/?file=a%20b.js' })).toMatchObject({
    to: '/team/w/1/?file=a%20b.js',
    user: { name: 'Ann Lee', email: 'ann@example.com', by: 'oidc', admin: false },
  });
});

test('another replica finishes a round', async () => {
  const { browser, url } = await begin('bo');
  const elsewhere = browser.at(replica.url, { host: hub.url.host });
  expect((await finish({ browser: elsewhere, url: new URL(url.pathname + url.search, replica.url) })).user.name).toBe(
    'bo',
  );
});

test.each([
  [{ email_verified: false }, 'oidc-unverified'],
  [{ email_verified: undefined }, 'oidc-unverified'],
  [{ email: undefined }, 'oidc-unverified'],
  [{ email: 'cy@notexample.com' }, 'oidc-not-allowed'],
  [{ email: 'cy@example.com.example.org' }, 'oidc-not-allowed'],
  [{ groups: 'former testers' }, 'oidc-not-allowed'],
  [{ groups: undefined }, 'oidc-not-allowed'],
  [{ email: 'ADMIN@example.com' }, 'oidc-email-taken'],
  [null, 'oidc-failed'],
])('%j is turned away with %s', async (claims, problem) => {
  expect(await signIn(claims ? 'cy' : 'unknown', claims)).toMatchObject({ problem, user: null });
});

test('an account follows its subject, not its address', async () => {
  const { user } = await signIn('di');
  expect((await signIn('other', { email: user.email })).problem).toBe('oidc-email-taken');
  expect((await signIn('di', { email: 'dee@example.com' })).user).toMatchObject({
    id: user.id,
    email: 'dee@example.com',
  });
  expect((await signIn('di', { email: admin.email })).user).toMatchObject({ id: user.id, email: 'dee@example.com' });
  await expect(admin.api('POST', 'admin/invitations', { email: 'dee@example.com' })).rejects.toThrow('single sign-on');
  await admin.api('PATCH', `admin/users/${user.id}`, { disabled: true });
  expect(await signIn('di')).toMatchObject({ problem: 'disabled', user: null });

  const { secret } = await hub.context.database.transaction((queries) =>
    invite(queries, { email: 'dee@example.com', by: 'command' }),
  );
  const rescued = await hub.stranger().api('POST', 'join', { invite: secret, password: PASSWORD });
  expect(rescued.user).toMatchObject({ id: user.id, by: 'password', disabled: false });
});

test('an answer counts once, and only in the browser that asked', async () => {
  const [own, other] = [await begin('ed'), await begin('fay')];
  for (const browser of [hub.stranger(), other.browser])
    expect(await finish({ browser, url: own.url })).toMatchObject({ problem: 'oidc-expired', user: null });
  other.url.searchParams.set('code', own.url.searchParams.get('code'));
  expect(await finish(other)).toMatchObject({ problem: 'oidc-failed', user: null });

  const again = await begin('ed');
  const copy = hub.stranger(again.browser.headers());
  expect((await finish(again)).user.name).toBe('ed');
  expect((await finish({ browser: copy, url: again.url })).problem).toBe('oidc-failed');
  expect((await signIn('ed', {}, { alter: (query) => query.set('nonce', 'another') })).problem).toBe('oidc-failed');
});

test.each(['//example.org/team/', '/\\example.org', '/team/../other', 'javascript:1', 'http://['])(
  'next=%s leads to the dashboard',
  async (next) => expect((await signIn('gus', {}, { next })).to).toBe('/team/'),
);

test('the log has the cause of a failure, and no code or token', async () => {
  await signIn('unknown', null);
  await signIn('hal');
  const log = `${hub.logs}${replica.logs}`;
  expect(log).toContain('access_denied');
  expect(Math.min(codes.length, provider.tokens.length)).toBeGreaterThan(0);
  expect([CLIENT_SECRET, ...codes, ...provider.tokens].filter((secret) => log.includes(secret))).toEqual([]);
});

age('oidcLoginHours', HOUR, async () => {
  const begun = await begin('lasting');
  await finish(begun);
  return async () => (await begun.browser.api('GET', 'me')).user !== null;
});
