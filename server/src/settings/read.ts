import { defaultSettings, type Settings, type SettingsInForce, type SettingsReport } from '#shared/settings.ts';
import { isRecord, type JsoncFile } from '../config/jsonc.ts';
import { readLayers, type SettingsPlace } from './layers.ts';
import { bindingSchema, SETTINGS_VERSION, settingKeys, settingSchemas } from './schema.ts';

interface Written {
  values: Partial<Settings>;
  origins: SettingsInForce['origins'];
}

/** The valid settings of one file. Each of the others is reported, and spoils no other. */
function writtenIn(file: JsoncFile): Written {
  const found: Written = { values: {}, origins: {} };
  for (const key of settingKeys) {
    if (key === 'keybindings' || file.value([key]) === undefined) continue;
    const { entry, problem } = file.check<unknown>([key], settingSchemas[key], `"${key}"`);
    if (problem) continue;
    Object.assign(found.values, { [key]: entry });
    found.origins[key] = file.placeOf([key]);
  }
  return found;
}

function inWorkspace(file: JsoncFile): Written {
  // Else a folder that was only opened could put "Start" on the arrow keys.
  if (isRecord(file.value(['keybindings'])))
    file.report(['keybindings'], '"keybindings" is read only from your own settings, not from a workspace.');
  return writtenIn(file);
}

function bindingsIn(file: JsoncFile): { id: string; keys: string[]; line: number }[] {
  return file.places('keybindings', 'object').flatMap((at) => {
    const id = String(at[1]);
    const { entry } = file.check(at, bindingSchema, `The binding of "${id}"`);
    return entry ? { id, keys: entry, line: file.placeOf(at).line } : [];
  });
}

function over(under: SettingsInForce, { values, origins }: Written): SettingsInForce {
  return { values: { ...under.values, ...values }, origins: { ...under.origins, ...origins } };
}

export async function readReport(place: SettingsPlace): Promise<SettingsReport> {
  const { user, shared, roots } = await readLayers(place);
  if (Number(user.value(['version'])) > SETTINGS_VERSION)
    user.report(['version'], 'This file is for a newer Stillpoint, so some of it may be misread.');
  const bindings = bindingsIn(user);
  const keybindings = Object.fromEntries(bindings.map(({ id, keys }) => [id, keys]));
  const start = { values: { ...defaultSettings, keybindings }, origins: {} };
  const common = [writtenIn(user), ...shared.map(inWorkspace)].reduce(over, start);
  const byRoot = [...roots].map(([root, file]) => {
    const own = inWorkspace(file);
    // The page would change colour from one tab to the next.
    if (roots.size > 1) for (const part of [own.values, own.origins]) delete part['workbench.theme'];
    return [root, over(common, own)] as const;
  });
  return {
    ...((roots.size === 1 && byRoot[0]?.[1]) || common),
    roots: Object.fromEntries(byRoot),
    userFile: user.path,
    bindingLines: Object.fromEntries(bindings.map(({ id, line }) => [id, line])),
    problems: [user, ...shared, ...roots.values()].flatMap(({ problems }) =>
      problems.toSorted((a, b) => a.line - b.line),
    ),
  };
}

/** For the page's `color-scheme`, so that even its first, empty frame has the right colour. */
export async function colorSchemeOf(place: SettingsPlace): Promise<string> {
  const theme = (await readReport(place)).values['workbench.theme'];
  return theme === 'system' ? 'light dark' : theme;
}
