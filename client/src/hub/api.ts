import { Failure, type Problem } from '#shared/errors.ts';
import { hosting } from '../hosted/hosting.ts';

/** The channel on which the hub's page tells the browser's other tabs that someone is signed in. */
export const SIGNED_IN = 'stillpoint.signed-in';

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** Calls a route of the hub, from its own page or from the IDE. Rejects with a `Failure`. */
export async function askHub<T = void>(route: string, method: Method = 'GET', body?: unknown): Promise<T> {
  const response = await fetch(new URL(`api/${route}`, hosting?.hub ?? location.href), {
    method,
    cache: 'no-store',
    headers: { 'x-stillpoint-hub': '1', ...(body !== undefined && { 'content-type': 'application/json' }) },
    body: body === undefined ? null : JSON.stringify(body),
  }).catch(() => {
    throw new Failure('disconnected', 'The hub cannot be reached.');
  });
  const answer: unknown = await response.json().catch(() => undefined);
  if (response.ok) return answer as T;
  const problem = (answer ?? {}) as Partial<Problem>;
  const message = problem.message ?? `The hub answered with status ${response.status}.`;
  throw new Failure(problem.code ?? 'disconnected', message, problem);
}
