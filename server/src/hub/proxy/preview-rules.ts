// What passes between a browser and an app. The app has an origin of its own, so all passes but what reaches beyond it.
import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { Head } from './upstream.ts';

const HOP = /^(connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|content-length|expect)$/;
const NOT_FOR_APP = /^(cookie|forwarded|x-forwarded-.*|x-real-ip|x-stillpoint-.*)$/;
/** These speak to a proxy or a cache in front of the hub, or for a whole domain. */
const NOT_FOR_BROWSER =
  /^(set-cookie2?|clear-site-data|strict-transport-security|alt-svc|nel|x-accel-.*|x-sendfile|surrogate-.*|.+-cache-control)$/;
/** Also a nameless cookie whose value would read as one of ours. */
const HUB_COOKIE = /^[\s=]*(__(Host|Secure)-)?stillpoint-(hub|preview)/i;

function without(headers: IncomingHttpHeaders, unwanted: RegExp): OutgoingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP.test(name) && !unwanted.test(name)));
}

export function appHeaders({ headers }: IncomingMessage, { host, protocol }: URL): OutgoingHttpHeaders {
  const cookie = (headers.cookie?.split(/;\s*/) ?? []).filter((pair) => !HUB_COOKIE.test(pair)).join('; ');
  const forwarded = { host, 'x-forwarded-host': host, 'x-forwarded-proto': protocol.slice(0, -1) };
  return { ...without(headers, NOT_FOR_APP), ...forwarded, ...(cookie && { cookie }) };
}

function forThisHost(cookie: string): string {
  return cookie
    .split(';')
    .filter((part, index) => index === 0 || !/^\s*domain\s*(=|$)/i.test(part))
    .join(';');
}

/** An app that knows nothing of the hub names itself as `localhost:PORT`, or without TLS. */
function relocate(location: string, origin: URL, port: number): string {
  const [start, host] = /^http:\/\/([^/?#]+)/i.exec(location) ?? [];
  const own = [origin.host, ...['localhost', '127.0.0.1', '[::1]', '0.0.0.0'].map((name) => `${name}:${port}`)];
  return start && host && own.includes(host) ? origin.origin + location.slice(start.length) : location;
}

export function screenApp({ statusCode: status = 0, headers }: IncomingMessage, origin: URL, port: number): Head {
  const caching = headers['cache-control']?.split(',').map((word) => word.trim()) ?? [];
  return {
    status,
    headers: {
      ...without(headers, NOT_FOR_BROWSER),
      'set-cookie': (headers['set-cookie'] ?? []).filter((cookie) => !HUB_COOKIE.test(cookie)).map(forThisHost),
      'cache-control': ['private', ...caching.filter((one) => !/^(public|private|s-maxage)/i.test(one))].join(', '),
      // Two previews could otherwise meet by setting `document.domain`.
      'origin-agent-cluster': '?1',
      ...(headers.location && { location: relocate(headers.location, origin, port) }),
    },
  };
}
