import { randomBytes } from 'node:crypto';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { Failure, messageOf } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';

export interface Settings {
  positionals: string[];
  /** Absent if the user chose none. */
  port: number | undefined;
  host: string;
  token: string;
  basePath: string;
  stateDir: string;
  allowedHosts: string[];
  unwatchedMinutes: number;
  trace: string | undefined;
  open: boolean;
  json: boolean;
  help: boolean;
  version: boolean;
  /** For `stillpoint record`, and `out` for `export` too, as typed. These have no variables. */
  record: Record<'out' | 'config' | 'limit', string | undefined> &
    Record<'breaks' | 'keep' | 'omit' | 'args', string[]>;
}

const options = {
  port: { type: 'string' },
  host: { type: 'string' },
  token: { type: 'string' },
  'base-path': { type: 'string' },
  'state-dir': { type: 'string' },
  'allow-host': { type: 'string' },
  'unwatched-minutes': { type: 'string' },
  trace: { type: 'string' },
  out: { type: 'string' },
  break: { type: 'string', multiple: true },
  config: { type: 'string' },
  limit: { type: 'string' },
  keep: { type: 'string', multiple: true },
  omit: { type: 'string', multiple: true },
  'no-open': { type: 'boolean' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} satisfies ParseArgsConfig['options'];

export const DEFAULT_PORT = 7420;

export const usage = `Usage:
  stillpoint [folder…] [options]  Open folders, or without any a copy of the examples
  stillpoint NAME.code-workspace  Open the folders that a workspace file lists
  stillpoint FILE.stillpoint      Open a recording
  stillpoint record PROGRAM --out FILE [-- ARGUMENT…]
                                  Run a program with no browser, and save a recording of every step
  stillpoint export RECORDING --out DIR
                                  Write a player for a recording, to put on any static host
  stillpoint hub                  Serve a team, with accounts and isolated workspaces; see stillpoint hub --help
  stillpoint doctor [--json]      List what was found for each language
  stillpoint tools list [--json]  List language servers and debug adapters, with their state
  stillpoint tools install ID…    Install tools into the state directory
  stillpoint tools update [ID…]   Move installed tools to their pinned version, or their ref's newest commit
  stillpoint tools remove ID…     Remove installed tools
  stillpoint adapter node         Run the Node debug adapter on stdio

Options (each is also a variable: --base-path is STILLPOINT_BASE_PATH):
  --port N                Port to listen on; 0 takes any free one (default: ${DEFAULT_PORT} if it is free)
  --host ADDRESS          Address to listen on (default: 127.0.0.1)
  --token TEXT            Token that every request needs (default: a new random one)
  --base-path PATH        Serve everything under this path
  --state-dir DIR         Where breakpoints and other state are kept
  --allow-host NAMES      Further host names to answer to, separated by commas
  --unwatched-minutes N   End a session after this long with no page open (default: ${limits.unwatchedSessionMinutes})
  --trace FILE            Append every message to and from debug adapters to a file
  --no-open               Don't open the browser
  -h, --help              Show this text
  -v, --version           Show the version

Options of record:
  --out FILE              The recording to write, usually NAME.stillpoint
  --break FILE:LINE       Record only the stops at this line; may be repeated
  --config NAME           Run this configuration of launch.json; PROGRAM is then optional
  --limit N               Record at most this many stops (default: ${limits.recordedStops})
  --omit NAME             Leave out the variables with this name; may be repeated
  --keep NAME             Keep a variable whose name looks like a secret; may be repeated
`;

export function defaultStateDir(env: NodeJS.ProcessEnv): string {
  if (env.XDG_STATE_HOME) return join(env.XDG_STATE_HOME, 'stillpoint');
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support/stillpoint');
  return join(env.LOCALAPPDATA ?? join(homedir(), '.local/state'), 'stillpoint');
}

export function invalid(flag: string, value: string, wanted: string): never {
  throw new Failure('bad-request', `--${flag} must be ${wanted}, not "${value}".`);
}

export function readBasePath(text: string): string {
  const parts = text.split('/').filter(Boolean);
  if (!parts.every((part) => /^[\w.~@-]+$/.test(part) && !/^\.+$/.test(part)))
    invalid('base-path', text, 'a plain path such as /tools/debug');
  return ['', ...parts, ''].join('/');
}

export function readPort(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  return /^\d+$/.test(text) && Number(text) <= 65535 ? Number(text) : invalid('port', text, 'a number from 0 to 65535');
}

export function readList(text = ''): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

export function variableOf(flag: string): string {
  return `STILLPOINT_${flag.toUpperCase().replaceAll('-', '_')}`;
}

export function parse<Options extends ParseArgsConfig['options']>(
  args: string[],
  options: Options,
  command = 'stillpoint',
): ReturnType<typeof parseArgs<{ options: Options; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new Failure('bad-request', `${messageOf(error).split('. ')[0]}. See ${command} --help.`);
  }
}

/** A value from a file with CRLF, or a secret made with `echo`, ends in a line end that nobody meant. */
export function dropLineEnds(env: NodeJS.ProcessEnv): void {
  for (const [name, value = ''] of Object.entries(env))
    if (/^(STILLPOINT_|DATABASE_URL$)/.test(name)) env[name] = value.replace(/\r?\n?$/, '');
}

/** A flag wins over its variable. */
export function readSettings(args: string[], env: NodeJS.ProcessEnv): Settings {
  const { values, positionals } = parse(args, options);
  const setting = (flag: keyof typeof options): string | undefined =>
    values[flag]?.toString() ?? (env[variableOf(flag)] || undefined);

  const port = readPort(setting('port'));
  const minutes = setting('unwatched-minutes') ?? `${limits.unwatchedSessionMinutes}`;
  // A timer can't be set further ahead than about 24 days.
  if (!(Number(minutes) > 0 && Number(minutes) <= 30_000))
    invalid('unwatched-minutes', minutes, 'a number above 0, up to 30000');
  for (const flag of ['token', 'host', 'state-dir'] as const) if (setting(flag) === '') invalid(flag, '', 'some text');

  const { out, config, limit, break: breaks = [], keep = [], omit = [] } = values;
  const misplaced = (['out', 'break', 'config', 'limit', 'keep', 'omit'] as const).find(
    (flag) => flag in values && !(flag === 'out' && positionals[0] === 'export'),
  );
  if (misplaced && positionals[0] !== 'record' && !values.help)
    throw new Failure('bad-request', `--${misplaced} is an option of stillpoint record. See stillpoint --help.`);

  return {
    positionals,
    record: {
      out,
      config,
      limit,
      breaks,
      keep,
      omit,
      args: args.includes('--') ? args.slice(args.indexOf('--') + 1) : [],
    },
    port,
    host: setting('host') ?? '127.0.0.1',
    token: setting('token') ?? randomBytes(24).toString('base64url'),
    basePath: readBasePath(setting('base-path') ?? '/'),
    stateDir: resolve(setting('state-dir') ?? defaultStateDir(env)),
    allowedHosts: readList(setting('allow-host')?.toLowerCase()),
    unwatchedMinutes: Number(minutes),
    trace: setting('trace'),
    open: /^(0|false|no)$/i.test(setting('no-open') ?? 'false'),
    json: values.json ?? false,
    help: values.help ?? false,
    version: values.version ?? false,
  };
}
