// The files that settings come from. They are read each time, so that edits need no restart.
import { join } from 'node:path';
import { settingsPaths } from '#shared/launch/paths.ts';
import { isRecord, JsoncFile } from '../config/jsonc.ts';
import type { Workspace } from '../files/workspace.ts';

export interface SettingsPlace {
  workspace: Workspace;
  stateDir: string;
}

export interface Layers {
  user: JsoncFile;
  /** The `settings` of the workspace file, if there is one. */
  shared: JsoncFile[];
  /** By the root's path. */
  roots: Map<string, JsoncFile>;
}

export function userFile(stateDir: string): string {
  return join(stateDir, 'settings.json');
}

export async function readLayers({ workspace, stateDir }: SettingsPlace): Promise<Layers> {
  const [user, shared, roots] = await Promise.all([
    JsoncFile.read(userFile(stateDir), await workspace.adopt(userFile(stateDir))),
    workspace.readSection('settings'),
    Promise.all(
      workspace.roots.map(async ({ path }) => [path, await workspace.read(path, settingsPaths.settings)] as const),
    ),
  ]);
  return { user, shared: shared ? [shared] : [], roots: new Map(roots) };
}

/** The files that hold for a root. A later one wins. */
export function layersOf({ user, shared, roots }: Layers, root: string): JsoncFile[] {
  return [user, ...shared, roots.get(root) ?? []].flat();
}

function merged(under: unknown, over: unknown): unknown {
  if (!isRecord(under) || !isRecord(over)) return over;
  const all = new Map(Object.entries(under));
  for (const [key, value] of Object.entries(over)) all.set(key, merged(all.get(key), value));
  return Object.fromEntries(all);
}

/** What `value` says about `name`. Settings are written with dotted keys, as nested objects, or both. */
function partsOf(value: unknown, name: string): unknown[] {
  return Object.entries(isRecord(value) ? value : {}).flatMap(([key, item]) => {
    if (key === name) return [item];
    if (name.startsWith(`${key}.`)) return partsOf(item, name.slice(key.length + 1));
    if (!key.startsWith(`${name}.`)) return [];
    const way = key.slice(name.length + 1).split('.');
    return [way.reduceRight((inner, part) => ({ [part]: inner }), item)];
  });
}

/** Any setting as it was written, known to Stillpoint or not. A section, such as `python.analysis`, is an object. */
export function settingIn(layers: JsoncFile[], name: string): unknown {
  return settingAmong(
    layers.map((file) => file.value([])),
    name,
  );
}

/** The same, among values that have been read. */
export function settingAmong(layers: unknown[], name: string): unknown {
  return layers.flatMap((layer) => partsOf(layer, name)).reduce(merged, undefined);
}
