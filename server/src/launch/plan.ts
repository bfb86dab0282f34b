import { basename } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { Launch } from '#shared/presets.ts';
import type { Plan, Run } from '../debug/job.ts';
import { type Catalog, languageOf } from '../presets/catalog.ts';
import type { Adapter, Place } from '../presets/preset.ts';
import { substitute, variablesAt } from '../presets/variables.ts';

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

/** The adapter for a type, which is its id or one of its aliases, and that id. */
export function findAdapter({ adapters }: Catalog, type: string): [string, Adapter] {
  const all = [...adapters];
  const found = all.find(([id]) => id === type) ?? all.findLast(([, { aliases }]) => aliases?.includes(type));
  if (found) return found;
  throw new Failure(
    'unsupported',
    `There is no debug adapter of type "${type}". Known types: ${[...adapters.keys()].join(', ')}.`,
  );
}

export async function resolveAdapter(catalog: Catalog, type: string, place: Place): Promise<Plan['adapter']> {
  const [id, { launchDefaults: _, ...entry }] = findAdapter(catalog, type);
  return { name: id, cwd: place.root, ...(await substitute(entry, variablesAt(place, catalog))) };
}

export async function makePlan(catalog: Catalog, configured: Launch, place: Place, run: Run): Promise<Plan> {
  const [, { launchDefaults }] = findAdapter(catalog, configured.type);
  const { name, ...rest } = configured;
  const defaults = configured.request === 'launch' ? launchDefaults : {};
  const launch = { ...(await substitute({ ...defaults, ...rest }, variablesAt(place, catalog))), name } as Launch;
  const adapter = await resolveAdapter(catalog, configured.type, place);
  return { adapter, launch: (await adapter.prepare?.(launch, place, run)) ?? launch };
}
