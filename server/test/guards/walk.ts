// Asks every route in a server's own table, as a plain request and as a socket.
import { once } from 'node:events';
import { request } from 'node:http';

const UPGRADE = {
  connection: 'Upgrade',
  upgrade: 'websocket',
  'sec-websocket-version': '13',
  'sec-websocket-key': `${'A'.repeat(22)}==`,
};
/** It passes the checks that some routes make of a body before they look at who sent it. */
const BODY = JSON.stringify({ name: 'mine', role: 'control' });

async function ask(url, method, headers) {
  const body = ['POST', 'PUT', 'PATCH', 'QUERY'].includes(method) ? BODY : undefined;
  const typed = body ? { ...headers, 'content-type': 'application/json' } : headers;
  const sent = request(url, { method, headers: typed, agent: false }).end(body);
  const [answer, socket] = await Promise.race([once(sent, 'response'), once(sent, 'upgrade')]);
  socket?.destroy();
  const text = socket ? '' : Buffer.concat(await answer.toArray()).toString();
  return { url, method, status: answer.statusCode, location: answer.headers.location, text };
}

export const refusedWith =
  (wanted) =>
  ({ status }) =>
    status === wanted;

/**
 * Gives, by path, the ways in that were not `refused`: methods, and `SOCKET` for one that opened. A HEAD is named only
 * where the GET is not. `values` fill a route's parameters.
 */
export async function openRoutes(origin, routes, headers, refused, values = {}) {
  const found = new Map();
  for (const { method, url } of routes) {
    // A viewer has `api/file` for some files. This is none of them.
    const address = new URL(`${url.replace(/:\w+|\*/g, (name) => values[name] ?? 'x')}?path=private.js`, origin);
    const ways = found.get(url) ?? found.set(url, []).get(url);
    if (!refused(await ask(address, method, headers))) ways.push(method);
    if (method !== 'GET') continue;
    const answer = await ask(address, method, { ...headers, ...UPGRADE });
    if (answer.status === 101) ways.push('SOCKET');
  }
  const named = (ways) => ways.filter((way) => way !== 'HEAD' || !ways.includes('GET')).sort();
  return Object.fromEntries(
    [...found].filter(([, ways]) => ways.length > 0).map(([url, ways]) => [url, named(ways).join(' ')]),
  );
}

/** The same table, with its paths under `prefix`. */
export function under(prefix, table) {
  return Object.fromEntries(Object.entries(table).map(([path, ways]) => [prefix + path, ways]));
}

/** All of a gateway that a viewer has. A new route is closed to viewers until it is named here. */
export const FOR_VIEWERS = {
  '': 'GET',
  'api/workspace': 'GET',
  'assets/*': 'GET',
  dap: 'GET SOCKET',
  healthz: 'GET',
  history: 'GET SOCKET',
};
