import { z } from 'zod';
import { isAtOrBelow } from '#shared/events.ts';
import type { WithheldSettings } from '#shared/language.ts';
import { nested, type SettingsByRoot } from '../settings/for-servers.ts';
import { settingAmong } from '../settings/layers.ts';
import { fileOf } from './true-uris.ts';

const configurationParams = z.object({
  items: z.array(z.object({ section: z.string().nullish(), scopeUri: z.string().nullish() })),
});

/** One server's settings: its entry's, under those of its root or of the root that it asks about. */
export class SettingsFeed {
  readonly #root: string;
  readonly #own: Record<string, unknown>;
  /** By root, the sections that it is known to read. The user is asked about no others. */
  readonly #wanted: Map<string, Set<string>>;
  #settings: SettingsByRoot;

  constructor(id: string, root: string, own: Record<string, unknown> = {}, settings: SettingsByRoot) {
    this.#root = root;
    this.#own = own;
    this.#wanted = new Map([[root, new Set([id, ...Object.keys(nested([own]))])]]);
    this.#settings = settings;
  }

  get all(): Record<string, unknown> {
    return nested(this.#layersIn(this.#root));
  }

  get withheld(): WithheldSettings[] {
    return [...this.#wanted].flatMap(
      ([root, wanted]) =>
        this.#settings.get(root)?.withheld.filter(({ section }) => wanted.has(section) || wanted.has('')) ?? [],
    );
  }

  /** Tells whether that changes what the server gets. */
  update(settings: SettingsByRoot): boolean {
    const given = (): string => JSON.stringify([...this.#wanted.keys()].map((root) => nested(this.#layersIn(root))));
    const before = given();
    this.#settings = settings;
    return given() !== before;
  }

  /** The result of `workspace/configuration`. */
  answer(params: unknown): unknown[] {
    return (configurationParams.safeParse(params).data?.items ?? []).map(({ section, scopeUri }) => {
      const root = (scopeUri && this.#rootHolding(fileOf(scopeUri))) || this.#root;
      this.#wanted.set(root, (this.#wanted.get(root) ?? new Set<string>()).add(section?.split('.')[0] ?? ''));
      return section ? (settingAmong(this.#layersIn(root), section) ?? null) : nested(this.#layersIn(root));
    });
  }

  #rootHolding(path: string): string | undefined {
    return [...this.#settings.keys()].filter((root) => isAtOrBelow(root, path)).sort((a, b) => b.length - a.length)[0];
  }

  #layersIn(root: string): unknown[] {
    return [this.#own, ...(this.#settings.get(root)?.layers ?? [])];
  }
}
