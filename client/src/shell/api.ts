import { Failure, type Problem } from '#shared/errors.ts';

/** Calls a route of the gateway, which is wherever the page is. Rejects with a `Failure`. */
export async function api<T>(route: string, query: Record<string, string | undefined> = {}, put?: unknown): Promise<T> {
  const given = Object.entries(query).filter((entry): entry is [string, string] => entry[1] !== undefined);
  const init =
    put === undefined
      ? {}
      : { method: 'PUT', headers: { 'content-type': 'application/json' }, body: JSON.stringify(put) };
  let response: Response;
  try {
    response = await fetch(`api/${route}?${new URLSearchParams(given)}`, init);
  } catch {
    throw new Failure('disconnected', 'The gateway cannot be reached.');
  }
  if (response.ok) return response.json();
  const problem: Partial<Problem> = await response.json().catch(() => ({}));
  throw new Failure(
    problem.code ?? 'internal',
    problem.message ?? `The gateway answered with status ${response.status}.`,
    problem,
  );
}

export function openSocket(route: string): WebSocket {
  const url = new URL(route, location.href);
  url.protocol = url.protocol.replace('http', 'ws');
  return new WebSocket(url);
}
