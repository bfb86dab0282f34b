import { signal } from '@preact/signals';
import { Failure, type Problem } from '#shared/errors.ts';
import { distrusted } from '../hosted/hosting.ts';
import { embedded } from './embedded.ts';
import { firstAnswer } from './first-answers.ts';

export type Query = Record<string, string | undefined>;

/** Where an embed's gateway is, while it has one. The IDE's is wherever the page is. */
export const runBase = signal<URL | undefined>(undefined);

/** Parts of a route may come from the gateway, and under a hub none may lead to the hub or another workspace. */
function confined(route: string, base = runBase.peek()): string {
  if (!distrusted) return route;
  if (embedded && !base) throw new Failure('disconnected', 'The example is not running.');
  const root = base ?? new URL('./', location.href);
  const { href } = new URL(route, root);
  if (!href.startsWith(root.href)) throw new Failure('bad-request', `"${route}" is not a route of the gateway.`);
  return href;
}

/** The address of a route of the gateway. */
export function addressOf(route: string, query: Query = {}, base?: URL): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return confined(`api/${route}?${new URLSearchParams(given)}`, base);
}

/** What a browser keeps open to one host. */
const POOLED_CONNECTIONS = 6;

let underWay = new AbortController();
let stalled = false;

function unreachable(): Failure {
  return new Failure('disconnected', 'The gateway cannot be reached.');
}

/** Requests on a stalled link would wait for ever, so they fail from when it is found until it is over. */
export function noteStall(now: boolean): void {
  if (!now && !stalled) return;
  underWay.abort(unreachable());
  underWay = new AbortController();
  stalled = false;
  // So would later ones, on the connections that the browser has kept. Aborting a request on each closes it.
  for (let count = 0; now && count < POOLED_CONNECTIONS; count++)
    call('workspace', {}, { cache: 'no-store' }).catch(() => {});
  stalled = now;
}

/** Gives a successful response, or rejects with a `Failure`. */
export async function call(route: string, query: Query = {}, init: RequestInit = {}, base?: URL): Promise<Response> {
  if (stalled) throw unreachable();
  const signal = AbortSignal.any(init.signal ? [init.signal, underWay.signal] : [underWay.signal]);
  let response: Response;
  try {
    response = await fetch(addressOf(route, query, base), {
      ...init,
      signal,
      redirect: distrusted ? 'error' : 'follow',
    });
  } catch (error) {
    throw init.signal?.aborted ? error : unreachable();
  }
  if (response.ok) return response;
  const problem: Partial<Problem> = await response.json().catch(() => ({}));
  throw new Failure(
    problem.code ?? 'internal',
    problem.message ?? `The gateway answered with status ${response.status}.`,
    problem,
  );
}

/** Calls a route that takes and gives JSON. Without a body it is a GET. */
export async function api<T>(route: string, query: Query = {}, body?: unknown, method = 'PUT'): Promise<T> {
  const given = body === undefined && firstAnswer(route, query.path);
  if (given) return given as T;
  const init =
    body === undefined ? {} : { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  return (await call(route, query, init)).json();
}

export function socketAddress(route: string): URL {
  const url = new URL(confined(route), location.href);
  url.protocol = url.protocol.replace('http', 'ws');
  return url;
}
