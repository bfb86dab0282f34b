// A workspace's settings can name programs for a server to run, so servers get them only once the user allows it.
import { createHash } from 'node:crypto';
import { Failure } from '#shared/errors.ts';
import type { WithheldSettings } from '#shared/language.ts';
import { visible } from '../config/configuration.ts';
import { isRecord } from '../config/jsonc.ts';
import type { StateStore } from '../state/store.ts';
import { type Layers, layersOf, readLayers, type SettingsPlace, settingAmong } from './layers.ts';

/** These are about the editor. Their switches and numbers pass unasked, and the rest of them never does. */
const EDITOR_SECTIONS = ['editor', 'files', 'search', 'workbench'];
const NOT_SETTINGS = ['version', 'keybindings', '$schema'];

export interface RootSettings {
  /** What holds, as it was written. A later one wins. */
  layers: unknown[];
  withheld: WithheldSettings[];
}

export type SettingsByRoot = ReadonlyMap<string, RootSettings>;

function sectionsOf(layers: unknown[]): string[] {
  const keys = layers.flatMap((layer) => Object.keys(isRecord(layer) ? layer : {}));
  return [...new Set(keys.map((key) => key.split('.')[0] ?? key))].filter((key) => !NOT_SETTINGS.includes(key));
}

/** All settings as one nested object. */
export function nested(layers: unknown[]): Record<string, unknown> {
  return Object.fromEntries(sectionsOf(layers).map((section) => [section, settingAmong(layers, section)]));
}

function withoutText(value: unknown): object {
  const entries = Object.entries(isRecord(value) ? value : {});
  return Object.fromEntries(entries.filter(([, item]) => typeof item === 'boolean' || typeof item === 'number'));
}

const keyOf = ({ root, section }: WithheldSettings): string => `settings.${section} ${root}`;

export class ServerSettings {
  readonly #place: SettingsPlace;
  readonly #store: StateStore;

  constructor(place: SettingsPlace, store: StateStore) {
    this.#place = place;
    this.#store = store;
  }

  async read(): Promise<SettingsByRoot> {
    const layers = await readLayers(this.#place);
    return new Map([...layers.roots.keys()].map((root) => [root, this.#inRoot(layers, root)]));
  }

  #inRoot(layers: Layers, root: string): RootSettings {
    const [user, ...others] = layersOf(layers, root).map((file) => file.value([]));
    const found: RootSettings = { layers: [user], withheld: [] };
    for (const [section, value] of Object.entries(nested(others))) {
      const text = JSON.stringify(value, null, 2);
      const digest = createHash('sha256')
        .update(JSON.stringify([root, section, text]))
        .digest('hex');
      const one = { root, section, digest, text: text.split('\n').map(visible).join('\n') };
      if (EDITOR_SECTIONS.includes(section)) found.layers.push({ [section]: withoutText(value) });
      else if (this.#store.state.approved[keyOf(one)] === digest) found.layers.push({ [section]: value });
      else found.withheld.push(one);
    }
    return found;
  }

  /** Allows the sections that the user was shown. One that has changed since is refused. */
  async approve(digests: string[]): Promise<void> {
    const roots = [...(await this.read()).values()];
    const approved = { ...this.#store.state.approved };
    for (const digest of digests) {
      const found = roots.flatMap(({ withheld }) => withheld).find((one) => one.digest === digest);
      if (found) approved[keyOf(found)] = digest;
      else if (!Object.values(approved).includes(digest))
        throw new Failure('changed-on-disk', 'The settings have changed since they were shown. Review them again.');
    }
    this.#store.update({ approved });
  }
}
