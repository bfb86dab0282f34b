// The gateway's part of "Copy Debug Info". People paste it in public, so it holds no environment and no settings.
import { messageOf } from '#shared/errors.ts';
import type { Reach } from '#shared/presets.ts';
import type { Context } from '../gateway/context.ts';
import { packageVersion } from '../installation.ts';
import type { Catalog } from '../presets/catalog.ts';
import type { Place } from '../presets/preset.ts';
import { shellWord } from '../presets/remedy.ts';
import { substitute, variablesAt, variablesIn } from '../presets/variables.ts';
import type { LanguageServers } from './servers.ts';

const SECRET = /token|secret|passw|key|auth|cookie|credential/i;

/** Hides the values of arguments that are named like secrets, and the credentials in addresses. */
function withoutSecrets(words: string[]): string[] {
  return words.map((word, index) => {
    const before = words[index - 1] ?? '';
    if (/^-[\w-]+$/.test(before) && SECRET.test(before) && !word.startsWith('-')) return '…';
    return word
      .replace(/\/\/[^/@\s]+@/g, '//…@')
      .replace(/([\w.-]+)("?\s*[=:])(?![\w-]+\}).*/s, (all, name, sign) =>
        SECRET.test(all) ? `${name}${sign}…` : all,
      );
  });
}

async function describeRoot(place: Place, catalog: Catalog, servers: LanguageServers): Promise<string[]> {
  const lookUp = variablesAt(place, catalog);
  const versions = new Map<string, Promise<string>>();
  const versionOf = (id: string): Promise<string> => {
    const tool = catalog.tools.get(id);
    const read = async (): Promise<string> => {
      const path = await lookUp(`tool:${id}`);
      const version = path && (await tool?.version?.(path, place));
      return version ? `${tool?.name} ${version}` : '';
    };
    const found = versions.get(id) ?? read().catch(() => '');
    versions.set(id, found);
    return found;
  };
  // Those that only a launch knows stay as they are written, and so does the environment.
  const shown = async (name: string): Promise<string> =>
    (/^(env:|file|relativeFile)/.test(name) ? undefined : await lookUp(name)) ?? `\${${name}}`;

  const describe = async (id: string, { command, args = [], host, port }: Reach, own?: string): Promise<string> => {
    if (!command)
      return `    ${id}: ${port ? `${host ?? '127.0.0.1'}:${port}` : 'chosen at launch, from the tools below'}`;
    try {
      const words = await substitute(withoutSecrets([command, ...args]), shown);
      const tools = variablesIn([command, args]).flatMap(({ name }) => /^tool:(.*)/.exec(name)?.[1] ?? []);
      const known = [own, ...(await Promise.all(tools.map(versionOf)))].filter(Boolean).join(', ');
      return `    ${id}: ${words.map(shellWord).join(' ')}  (${known || 'version unknown'})`;
    } catch (error) {
      return `    ${id}: ${messageOf(error)}`;
    }
  };
  const describeTool = async (id: string): Promise<string> => {
    const path = await lookUp(`tool:${id}`).catch(() => undefined);
    return `    ${id}: ${path ? `${path}  (${(await versionOf(id)) || 'version unknown'})` : 'not found'}`;
  };
  return Promise.all([
    `Root ${place.root}`,
    '  Language servers',
    ...[...catalog.servers].map(([id, entry]) =>
      entry.enabled === false ? `    ${id}: turned off` : describe(id, entry, servers.versionOf(id, place.root)),
    ),
    '  Debug adapters',
    ...[...catalog.adapters].map(([id, entry]) => describe(id, entry)),
    '  Tools',
    ...[...catalog.tools].flatMap(([id, { role }]) => (role ? describeTool(id) : [])),
  ]);
}

export async function debugInfo(
  { workspace, configuration, stateDir }: Context,
  servers: LanguageServers,
): Promise<string> {
  const parts = [`Stillpoint ${packageVersion()}\nNode ${process.version} on ${process.platform}-${process.arch}`];
  for (const [root, { catalog }] of (await configuration.load()).roots)
    parts.push((await describeRoot({ root, roots: workspace.roots, stateDir }, catalog, servers)).join('\n'));
  return parts.join('\n\n');
}
