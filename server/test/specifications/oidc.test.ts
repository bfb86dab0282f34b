// What OpenID Connect lets a provider do: share claims out between the ID token and UserInfo, and move its endpoints.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { causeOf, Provider } from '../../src/hub/accounts/oidc-provider.ts';

const WELL_KNOWN = '/.well-known/openid-configuration';

/** A stand-in, whose UserInfo fails if there is no `info`. A token straight from it needs no true signature. */
async function standIn(inToken, info) {
  const server = createServer((request, response) => {
    const now = Math.floor(Date.now() / 1000);
    const token = { iss: metadata.issuer, aud: 'hub', sub: 'ann', nonce: 'n', iat: now, exp: now + 600, ...inToken };
    const parts = [{ alg: 'RS256' }, token, ''].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'));
    const body = {
      [WELL_KNOWN]: metadata,
      '/token': { access_token: 'a', token_type: 'Bearer', id_token: parts.join('.') },
      '/me': info && { sub: 'ann', ...info },
    }[request.url];
    response.writeHead(body ? 200 : 500, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const metadata = { issuer, token_endpoint: `${issuer}/token`, userinfo_endpoint: `${issuer}/me` };
  return metadata;
}

const providerAt = (issuer) =>
  new Provider({ issuer: new URL(issuer), clientId: 'hub', groups: ['testers'], groupsClaim: 'groups' });
const signIn = (provider) =>
  provider.finish(new URL('http://127.0.0.1/callback?code=c&state=s'), { state: 's', nonce: 'n', verifier: 'v' });
const claimsFrom = async (inToken, info) => signIn(providerAt((await standIn(inToken, info)).issuer));

const address = { email: 'ann@example.com', email_verified: true };
const groups = ['testers'];

test('a name that only UserInfo has is fetched, and a sign-in does not fail for the lack of it', async () => {
  expect(await claimsFrom({ ...address, groups }, { name: 'Ann Lee' })).toMatchObject({ ...address, name: 'Ann Lee' });
  expect(await claimsFrom({ ...address, groups })).toMatchObject(address);
  await expect(claimsFrom(address)).rejects.toThrow();
});

test('a claim that is null or empty counts as left out', async () => {
  const whole = { ...address, groups, name: 'Ann' };
  expect(await claimsFrom({ email: '', email_verified: null, groups: null, name: '' }, whole)).toMatchObject(whole);
  expect(await claimsFrom(address, { email: null, email_verified: false, groups })).toMatchObject(address);
});

test("UserInfo's word on one address does not verify another", async () => {
  const claims = await claimsFrom({ email: 'boss@example.com', groups }, { email: null, email_verified: true });
  expect(claims.email_verified).toBeUndefined();
});

test("a change to the provider's endpoints is followed with no restart", async () => {
  onTestFinished(() => void vi.useRealTimers());
  const metadata = await standIn({ ...address, groups }, { name: 'Before' });
  const provider = providerAt(metadata.issuer);
  await signIn(provider);
  metadata.userinfo_endpoint = (await standIn({}, { name: 'After' })).userinfo_endpoint;
  expect((await signIn(provider)).name).toBe('Before');
  vi.setSystemTime(Date.now() + 301_000);
  expect((await signIn(provider)).name).toBe('After');
});

test.each(['', WELL_KNOWN])(
  'a provider that calls itself by another issuer is refused, and that is named (%s)',
  async (path) => {
    const metadata = await standIn({ ...address, groups, name: 'Ann' });
    const given = metadata.issuer + path;
    metadata.issuer += '/';
    expect(await signIn(providerAt(given))).toMatchObject(address);
    metadata.issuer += 'other';
    expect(await signIn(providerAt(given)).catch(causeOf)).toEqual(expect.stringContaining(`it is ${metadata.issuer}`));
  },
);
