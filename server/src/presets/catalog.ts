import { languageAmong } from '#shared/files/languages.ts';
import type { LanguageEntry, ServerEntry } from '#shared/presets.ts';
import { beam } from './beam.ts';
import { go } from './go.ts';
import { javascript } from './javascript.ts';
import { jsDebug } from './js-debug.ts';
import { native } from './native/native.ts';
import { odoo } from './odoo.ts';
import type { Adapter, Preset, Tool } from './preset.ts';
import { python } from './python.ts';
import { web } from './web.ts';

export const presets: Preset[] = [javascript, python, web, go, native, beam, odoo, jsDebug];

/** Everything that can be started, by id. */
export interface Catalog {
  languages: Map<string, LanguageEntry>;
  servers: Map<string, ServerEntry>;
  adapters: Map<string, Adapter>;
  tools: Map<string, Tool>;
}

/** A later preset's entry replaces an earlier one with the same id. */
export function catalogOf(sources: Preset[]): Catalog {
  const merge = <T>(part: (preset: Preset) => Record<string, T> | undefined): Map<string, T> =>
    new Map(sources.flatMap((preset) => Object.entries(part(preset) ?? {})));
  return {
    languages: merge((preset) => preset.languages),
    servers: merge((preset) => preset.servers),
    adapters: merge((preset) => preset.adapters),
    tools: merge((preset) => preset.tools),
  };
}

export function languageOf({ languages }: Catalog, file: string): LanguageEntry | undefined {
  return languageAmong([...languages.values()], file);
}
