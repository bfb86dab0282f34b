/** Changes to an environment; `null` removes a variable. */
export type EnvironmentChanges = Record<string, string | null>;

/** A shorter token, such as `dev`, may be part of any value by chance. */
const SHORTEST_TOKEN = 16;

/** Stillpoint's settings hold the token, and what `npm start` adds about its package would point a child's npm at it. */
export function isOwnSetting(name: string): boolean {
  // Windows finds a variable by its name in any case.
  return /^(STILLPOINT_|npm_(package_|lifecycle_|command$|config_local_prefix$))/i.test(name);
}

/** Drops the variables that hold the token under any name, as `SUDO_COMMAND` does, so that no child inherits them. */
export function forgetToken(token: string): void {
  if (token.length < SHORTEST_TOKEN) return;
  for (const [name, value] of Object.entries(process.env)) if (value?.includes(token)) delete process.env[name];
}

/** The environment for a child: ours, without our own settings. */
export function childEnvironment(changes: EnvironmentChanges = {}): Record<string, string> {
  const inherited = Object.entries(process.env).filter(([name]) => !isOwnSetting(name));
  const merged = Object.entries({ ...Object.fromEntries(inherited), ...changes });
  return Object.fromEntries(merged.filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
}
