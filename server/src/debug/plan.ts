import { basename } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { Launch } from '#shared/presets.ts';
import { type Catalog, languageOf } from '../presets/catalog.ts';
import type { Adapter, Place } from '../presets/preset.ts';
import { substitute, variablesAt } from '../presets/variables.ts';

/** A launch configuration and its adapter, with nothing left to fill in. */
export interface Plan {
  launch: Launch;
  adapter: Adapter & { name: string };
}

/** What F5 runs on a file when nothing is configured. */
export function launchForFile(catalog: Catalog, file: string): Launch {
  const launch = languageOf(catalog, file)?.configurations?.[0];
  if (launch) return { ...launch, name: basename(file) };
  const known = [...catalog.languages.values()].flatMap(({ extensions, configurations }) =>
    configurations?.length ? extensions[0] : [],
  );
  throw new Failure(
    'unsupported',
    `There is no debugger for ${basename(file)}. Open a program (${known.join(', ')}) and start again.`,
  );
}

export async function makePlan(catalog: Catalog, configured: Launch, place: Place): Promise<Plan> {
  const found = catalog.adapters.get(configured.type);
  if (!found) {
    const known = [...catalog.adapters.keys()].join(', ');
    throw new Failure('unsupported', `There is no debug adapter of type "${configured.type}". Known types: ${known}.`);
  }
  const variables = variablesAt(place, catalog);
  const { launchDefaults, ...entry } = found;
  const { name, ...rest } = configured;
  const defaults = configured.request === 'launch' ? launchDefaults : {};
  const launch = { ...(await substitute({ ...defaults, ...rest }, variables)), name } as Launch;
  const adapter = { name: configured.type, cwd: place.root, ...(await substitute(entry, variables)) };
  return { adapter, launch: (await adapter.prepare?.(launch, place)) ?? launch };
}
