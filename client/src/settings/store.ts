import { signal } from '@preact/signals';
import { isAtOrBelow } from '#shared/events.ts';
import { settingsKindOf } from '#shared/launch/paths.ts';
import { defaultSettings, type Settings, type SettingsInForce, type SettingsReport } from '#shared/settings.ts';
import { api } from '../shell/api.ts';

/** What the gateway last told. */
export const report = signal<SettingsReport>({
  values: defaultSettings,
  origins: {},
  roots: {},
  userFile: '',
  bindingLines: {},
  problems: [],
});

/** The settings in force: among several roots, those for the file in the editor. */
export const settings = signal<Settings>(defaultSettings);

/** The latest change that the user made here, once it has been written. */
export const lastChange = signal<{ key: keyof Settings; value: unknown } | undefined>(undefined);

export function inForceFor(path: string | undefined): SettingsInForce {
  const holding = Object.entries(report.value.roots).filter(([root]) => path && isAtOrBelow(root, path));
  return holding.sort(([a], [b]) => b.length - a.length)[0]?.[1] ?? report.value;
}

/** The settings for a file, which its root may have a say in. */
export function settingsFor(path: string | undefined): Settings {
  return inForceFor(path).values;
}

/** The name of the schema that a file follows, if it is one of Stillpoint's. */
export function schemaFor(path: string): string | undefined {
  return path === report.peek().userFile ? 'settings' : settingsKindOf(path);
}

let lastExchange: Promise<unknown> = Promise.resolve();

/** Exchanges take turns, so that an older answer can't replace a newer. `body` is worked out when its turn comes. */
function exchange(body: () => object | undefined): Promise<void> {
  const done = lastExchange.then(async () => {
    const found = await api<SettingsReport>('settings', {}, body());
    if (JSON.stringify(found) !== JSON.stringify(report.peek())) report.value = found;
  });
  lastExchange = done.catch(() => {});
  return done;
}

export function loadSettings(): Promise<void> {
  return exchange(() => undefined);
}

/** Changes a key of the user's file, from the value that it has once earlier changes are through. */
export async function changeSetting<K extends keyof Settings>(
  key: K,
  change: (now: Settings[K]) => Settings[K],
): Promise<void> {
  let value: Settings[K] | undefined;
  await exchange(() => {
    value = change(settings.peek()[key]);
    return { key, value };
  });
  lastChange.value = { key, value };
}

/** Writes a key to the user's file. */
export function setSetting<K extends keyof Settings>(key: K, value: Settings[K]): Promise<void> {
  return changeSetting(key, () => value);
}
