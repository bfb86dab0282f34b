/** Changes to an environment; `null` removes a variable. */
export type EnvironmentChanges = Record<string, string | null>;

/**
 * The environment for a child: ours without Stillpoint's own settings, which hold the token, and without what
 * `npm start` adds about Stillpoint's package, which would point a child's npm at it.
 */
export function childEnvironment(changes: EnvironmentChanges = {}): Record<string, string> {
  const ours = /^(STILLPOINT_|npm_(package_|lifecycle_|command$|config_local_prefix$))/;
  const inherited = Object.entries(process.env).filter(([name]) => !ours.test(name));
  const merged = Object.entries({ ...Object.fromEntries(inherited), ...changes });
  return Object.fromEntries(merged.filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
}
