import { z } from 'zod';
import type { WithheldSettings } from '#shared/language.ts';
import { nested, type RootSettings } from '../settings/for-servers.ts';
import { settingAmong } from '../settings/layers.ts';

const configurationParams = z.object({ items: z.array(z.object({ section: z.string().nullish() })) });

/** One server's settings: its entry's, under those of its root. */
export class SettingsFeed {
  readonly #own: Record<string, unknown>;
  /** The sections that it is known to read. The user is asked about no others. */
  readonly #wanted: Set<string>;
  #settings: RootSettings;

  constructor(id: string, own: Record<string, unknown> = {}, settings: RootSettings) {
    this.#own = own;
    this.#wanted = new Set([id, ...Object.keys(nested([own]))]);
    this.#settings = settings;
  }

  get all(): Record<string, unknown> {
    return nested([this.#own, ...this.#settings.layers]);
  }

  get withheld(): WithheldSettings[] {
    return this.#settings.withheld.filter(({ section }) => this.#wanted.has(section) || this.#wanted.has(''));
  }

  /** Tells whether that changes what the server gets. */
  update(settings: RootSettings): boolean {
    const before = JSON.stringify(this.all);
    this.#settings = settings;
    return JSON.stringify(this.all) !== before;
  }

  /** The result of `workspace/configuration`. */
  answer(params: unknown): unknown[] {
    return (configurationParams.safeParse(params).data?.items ?? []).map(({ section }) => {
      this.#wanted.add(section?.split('.')[0] ?? '');
      return section ? (settingAmong([this.#own, ...this.#settings.layers], section) ?? null) : this.all;
    });
  }
}
