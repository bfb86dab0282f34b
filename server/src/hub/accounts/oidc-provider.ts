import * as client from 'openid-client';
import type { OidcSettings } from '../settings.ts';

/** What ties the provider's answer to the browser that asked. */
export interface Round {
  state: string;
  nonce: string;
  verifier: string;
}

export type Claims = Record<string, unknown> & { iss: string; sub: string };

const TIMEOUT_SECONDS = 10;
/** A provider may move an endpoint or change its algorithms, and a hub runs for months. */
const FRESH_MS = 5 * 60_000;

function otherIssuer(stated: unknown): Error {
  return new Error(`--oidc-issuer is not the provider's issuer, which says that it is ${String(stated).slice(0, 200)}`);
}

async function discover({ issuer, clientId, clientSecret }: OidcSettings): Promise<client.Configuration> {
  const authenticate: client.ClientAuth = (server, ...rest) => {
    const basic = server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true;
    const method = basic ? client.ClientSecretBasic : client.ClientSecretPost;
    return (clientSecret ? method(clientSecret) : client.None())(server, ...rest);
  };
  // The settings take plain HTTP only on loopback.
  const execute = issuer.protocol === 'http:' ? [client.allowInsecureRequests] : [];
  const configuration = await client
    .discovery(issuer, clientId, undefined, authenticate, { execute, timeout: TIMEOUT_SECONDS })
    .catch((error: unknown) => {
      const { attribute, body } = Object(Object(error).cause);
      throw attribute === 'issuer' ? otherIssuer(body?.issuer) : error;
    });
  // Given the address of the document itself, the library believes whatever issuer that names.
  const [prefix, document] = issuer.href.split('/.well-known/');
  const stated = configuration.serverMetadata().issuer;
  if (document !== undefined && new URL(stated).href.replace(/\/$/, '') !== prefix) throw otherIssuer(stated);
  return configuration;
}

/** Providers should leave out a claim that they don't give, but may send it null or empty. */
function given(claims: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(claims).filter(([, value]) => value !== null && value !== ''));
}

/** The OpenID Connect provider. It is looked up when needed, so the hub starts and serves while it is down. */
export class Provider {
  readonly #settings: OidcSettings;
  #found: Promise<client.Configuration> | undefined;
  #freshUntil = 0;

  constructor(settings: OidcSettings) {
    this.#settings = settings;
  }

  #configuration(): Promise<client.Configuration> {
    if (this.#found && Date.now() < this.#freshUntil) return this.#found;
    this.#freshUntil = Date.now() + FRESH_MS;
    this.#found = discover(this.#settings).catch((error: unknown) => {
      this.#found = undefined;
      throw error;
    });
    return this.#found;
  }

  /** Where to send the browser. */
  async begin(callback: URL, { state, nonce, verifier }: Round): Promise<URL> {
    return client.buildAuthorizationUrl(await this.#configuration(), {
      redirect_uri: callback.href,
      scope: this.#settings.scopes.join(' '),
      state,
      nonce,
      code_challenge: await client.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
    });
  }

  /** Trades the code in `answer` for who signed in. The tokens are not kept. */
  async finish(answer: URL, { state, nonce, verifier }: Round): Promise<Claims> {
    const configuration = await this.#configuration();
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
    const tokens = await client.authorizationCodeGrant(configuration, answer, checks);
    const inToken = tokens.claims();
    if (!inToken) throw new Error('The provider sent no ID token.');
    const claims = { ...given(inToken), iss: inToken.iss, sub: inToken.sub } as Claims;
    const { groups, groupsClaim } = this.#settings;
    const wanted = ['email', 'email_verified', ...(groups.length > 0 ? [groupsClaim] : [])];
    const enough = wanted.every((name) => name in claims);
    if ((enough && 'name' in claims) || !configuration.serverMetadata().userinfo_endpoint) return claims;
    const asking = client.fetchUserInfo(configuration, tokens.access_token, claims.sub).then(given);
    // A name is no reason to fail, nor to doubt what the token says.
    if (enough) return { ...(await asking.catch(() => ({}))), ...claims };
    const more = await asking;
    // One source's word that an address is verified says nothing of the other's address.
    const { email, email_verified } = more.email !== undefined && 'email_verified' in more ? more : claims;
    return { ...more, ...claims, email, email_verified };
  }
}

/** Why a round failed, for the log. An error's other fields may hold tokens. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return '';
  const code = 'error' in error && typeof error.error === 'string' ? ` (${error.error.slice(0, 60)})` : '';
  const status = 'status' in error && typeof error.status === 'number' ? ` (status ${error.status})` : '';
  // A parser's message quotes what it was given.
  const deeper = error.cause instanceof SyntaxError ? '' : causeOf(error.cause);
  return `${error.message}${code || status}${deeper && `: ${deeper}`}`;
}
