import { isIP } from 'node:net';
import { join, resolve } from 'node:path';
import { Failure } from '#shared/errors.ts';
import { isLoopback } from '../gateway/host-names.ts';
import { readPreviewUrl } from '../hub/proxy/preview-origins.ts';
import type { HubSettings, OidcSettings } from '../hub/settings.ts';
import { defaultStateDir, invalid, parse, readBasePath, readList, readPort, variableOf } from './settings.ts';

/** Each option's value, meaning and default. */
const flags = {
  port: ['N', 'Port to listen on; 0 takes any free one', '7430'],
  host: ['ADDRESS', 'Address to listen on', '127.0.0.1'],
  'base-path': ['PATH', 'Serve everything under this path'],
  'state-dir': ['DIR', "Where the hub's data is kept, in the folder hub"],
  'public-url': ['URL', 'The address that people use'],
  'allow-host': ['NAMES', 'Further host names to answer to'],
  'trusted-proxies': ['RANGES', 'Addresses or ranges whose X-Forwarded-* headers count'],
  'preview-url': ['URL', 'Where previews are served, as https://*.preview.example.com'],
  spawner: ['NAME', 'sandbox, docker or kubernetes', 'sandbox'],
  network: ['on|off', 'Whether workspaces have a network', 'on'],
  'memory-mib': ['N', 'Memory of each workspace', '2048'],
  cpus: ['N', 'Processors of each workspace', '2'],
  processes: ['N', 'Processes and threads of each workspace', '1024'],
  'idle-minutes': ['N', 'Stop a workspace after this long unused; 0 for never', '60'],
  'max-workspaces': ['N', 'Workspaces that a user may have', '10'],
  'max-running': ['N', 'Workspaces that a user may run at once', '3'],
  'audit-days': ['N', 'How long the audit log is kept', '365'],
  'log-level': ['LEVEL', 'debug, info, warn or error', 'info'],
  'oidc-issuer': ['URL', 'The OpenID Connect provider'],
  'oidc-client-id': ['ID', "The hub's name at the provider"],
  'oidc-domains': ['NAMES', 'Let in verified addresses at these domains'],
  'oidc-groups': ['NAMES', 'Let in members of these groups'],
  'oidc-anyone': ['on|off', 'Let in all whom the provider knows', 'off'],
  'oidc-groups-claim': ['NAME', 'The claim that lists groups', 'groups'],
  'oidc-scopes': ['NAMES', 'Scopes to ask for', 'openid,email,profile'],
  'oidc-label': ['TEXT', "The button's text", 'Sign in with single sign-on'],
} as const satisfies Record<string, readonly [string, string, string?]>;

type Flag = keyof typeof flags;

export const hubUsage = `Usage:
  stillpoint hub [options]                 Serve a team
  stillpoint hub invite [EMAIL] [--admin]  Print a link that makes an account, or sets its password
  stillpoint hub backup FILE               Copy the SQLite database, also while the hub runs
  stillpoint hub restore FILE              Put a copy back, while the hub is stopped

Options (each is also a variable: --public-url is STILLPOINT_PUBLIC_URL; lists take commas):
${Object.entries(flags)
  .map(
    ([flag, [value, text, usual]]) =>
      `  --${`${flag} ${value}`.padEnd(24)}${text}${usual ? ` (default: ${usual})` : ''}`,
  )
  .join('\n')}

Secrets are variables only, since others can read a command line:
  DATABASE_URL                    Use this PostgreSQL database instead of SQLite
  STILLPOINT_METRICS_TOKEN        Serve metrics to requests with this bearer token
  STILLPOINT_OIDC_CLIENT_SECRET   The hub's secret at the provider
`;

/** Reads options as their types. A flag wins over its variable. */
class Given {
  readonly #find: (flag: Flag) => string | undefined;

  constructor(values: Record<string, unknown>, env: NodeJS.ProcessEnv) {
    this.#find = (flag) => values[flag]?.toString() ?? (env[variableOf(flag)] || flags[flag].at(2));
  }

  optional(flag: Flag): string | undefined {
    const text = this.#find(flag);
    return text === '' ? invalid(flag, '', 'some text') : text;
  }

  text(flag: Flag): string {
    return this.optional(flag) ?? '';
  }

  list(flag: Flag): string[] {
    return readList(this.text(flag));
  }

  choice<Choice extends string>(flag: Flag, ...choices: Choice[]): Choice {
    const text = this.text(flag);
    return choices.find((choice) => choice === text) ?? invalid(flag, text, `one of ${choices.join(', ')}`);
  }

  number(flag: Flag, least: number, most: number, whole = true): number {
    const text = this.text(flag);
    const fits = (whole ? /^\d+$/ : /^\d*\.?\d+$/).test(text) && Number(text) >= least && Number(text) <= most;
    return fits ? Number(text) : invalid(flag, text, `a ${whole ? 'whole ' : ''}number from ${least} to ${most}`);
  }

  url(flag: Flag): URL | undefined {
    const text = this.optional(flag);
    if (text === undefined) return undefined;
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (url?.username || url?.password) throw new Failure('bad-request', `--${flag} must hold no credentials.`);
    if (url && /^https?:$/.test(url.protocol) && !url.search && !url.hash) return url;
    return invalid(flag, text, 'an address such as https://debug.example.com');
  }
}

function readOidc(given: Given, env: NodeJS.ProcessEnv): OidcSettings | undefined {
  const refuse = (message: string): never => {
    throw new Failure('bad-request', message);
  };
  const issuer = given.url('oidc-issuer');
  const clientId = given.optional('oidc-client-id');
  if (!issuer) return clientId === undefined ? undefined : refuse('--oidc-client-id needs --oidc-issuer.');
  if (issuer.protocol === 'http:' && !isLoopback(issuer.hostname))
    invalid('oidc-issuer', issuer.href, 'an https address');
  const domains = given.list('oidc-domains').map((domain) => domain.toLowerCase().replace(/^@/, ''));
  const groups = given.list('oidc-groups');
  const anyone = given.choice('oidc-anyone', 'on', 'off') === 'on';
  if (anyone === domains.length + groups.length > 0)
    refuse('Say who may sign in: with --oidc-domains or --oidc-groups, or else with --oidc-anyone on.');
  return {
    issuer,
    clientId: clientId ?? refuse('--oidc-issuer needs --oidc-client-id.'),
    clientSecret: env.STILLPOINT_OIDC_CLIENT_SECRET || undefined,
    domains,
    groups,
    groupsClaim: given.text('oidc-groups-claim'),
    scopes: [...new Set(['openid', ...given.list('oidc-scopes')])],
    label: given.text('oidc-label'),
  };
}

/** No message repeats it. */
function readDatabaseUrl(text: string | undefined): string | undefined {
  if (!text) return undefined;
  if (!/^postgres(ql)?:\/\//.test(text))
    throw new Failure('bad-request', 'DATABASE_URL must start with postgres://. Without it, the hub uses SQLite.');
  // The rest of such a password would be taken for the host's or the database's name, which errors show.
  if (/^\w+:\/\/[^/?#:]*:[^/?#]*([/#][^?]*|\?[^=]*)@/.test(text))
    throw new Failure('bad-request', 'In the password of DATABASE_URL, write "/" as %2F, "?" as %3F and "#" as %23.');
  return text;
}

function readRange(text: string): string {
  const [, address = '', bits] = /^([^/]+)(?:\/([1-9]\d*))?$/.exec(text) ?? [];
  const fits = isIP(address) !== 0 && Number(bits ?? 0) <= (isIP(address) === 4 ? 32 : 128);
  return fits ? text : invalid('trusted-proxies', text, 'addresses or ranges such as 10.0.0.0/8');
}

export interface HubCommand {
  settings: HubSettings;
  positionals: string[];
  help: boolean;
  admin: boolean;
}

export function readHubCommand(args: string[], env: NodeJS.ProcessEnv): HubCommand {
  const options = {
    ...Object.fromEntries(Object.keys(flags).map((flag) => [flag, { type: 'string' } as const])),
    admin: { type: 'boolean' },
    // A hub never opens a browser, but scripts pass this to every command.
    'no-open': { type: 'boolean' },
    help: { type: 'boolean', short: 'h' },
  } as const;
  const { values, positionals } = parse(args, options, 'stillpoint hub');
  const given = new Given(values, env);
  const publicUrl = given.url('public-url');
  const previewUrl = given.optional('preview-url');
  const basePath = readBasePath(given.optional('base-path') ?? publicUrl?.pathname ?? '/');
  if (publicUrl && ![basePath, '/'].includes(readBasePath(publicUrl.pathname)))
    invalid('base-path', basePath, `the path of --public-url, ${publicUrl.pathname}`);
  const settings: HubSettings = {
    port: readPort(given.text('port')) ?? 0,
    host: given.text('host'),
    basePath,
    stateDir: join(resolve(given.optional('state-dir') ?? defaultStateDir(env)), 'hub'),
    publicUrl: publicUrl && new URL(basePath, publicUrl),
    allowedHosts: given.list('allow-host').map((name) => name.toLowerCase()),
    trustedProxies: given.list('trusted-proxies').map(readRange),
    previewUrl: previewUrl && readPreviewUrl(previewUrl),
    spawner: given.choice('spawner', 'sandbox', 'docker', 'kubernetes'),
    caps: {
      memoryMiB: given.number('memory-mib', 128, 4_194_304),
      cpus: given.number('cpus', 0.01, 1024, false),
      processes: given.number('processes', 32, 1_000_000),
      network: given.choice('network', 'on', 'off') === 'on',
    },
    idleMinutes: given.number('idle-minutes', 0, 525_600, false),
    quota: { workspaces: given.number('max-workspaces', 0, 10_000), running: given.number('max-running', 0, 10_000) },
    auditDays: given.number('audit-days', 1, 36_500),
    logLevel: given.choice('log-level', 'debug', 'info', 'warn', 'error'),
    oidc: readOidc(given, env),
    metricsToken: env.STILLPOINT_METRICS_TOKEN || undefined,
    databaseUrl: readDatabaseUrl(env.DATABASE_URL),
    env,
  };
  return { settings, positionals, help: values.help === true, admin: values.admin === true };
}
