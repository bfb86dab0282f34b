// Lays a file's entries over those that are known already.
import { z } from 'zod';
import { adapterSchema, languageSchema, serverSchema } from '#shared/presets.ts';
import type { Adapter } from '../presets/preset.ts';
import { toolSchema } from '../tools/recipe.ts';
import { isRecord, type JsoncFile } from './jsonc.ts';

export const entrySchemas = {
  adapters: adapterSchema,
  servers: serverSchema,
  languages: languageSchema,
  tools: toolSchema,
};
type Entry = Record<string, unknown>;

export interface Given {
  id: string;
  /** As the file has it. */
  given: Entry;
  /** Laid over the entry that was known. */
  entry: Entry;
}

/** For overrides of a preset that finds its own program, which need name none. */
const withoutProgram = z.strictObject(adapterSchema.shape);

function withEnvironment(reach: NonNullable<Adapter['reach']>): Adapter['reach'] {
  return async (launch, entry) => {
    const found = await reach(launch, entry);
    return { ...found, env: { ...found.env, ...entry.env } };
  };
}

/** The valid entries of one kind in a file, each over the one with its id. `null` removes a key. */
export function entriesOf(
  file: JsoncFile,
  kind: Exclude<keyof typeof entrySchemas, 'tools'>,
  known: Map<string, object>,
): Given[] {
  return file.places(kind, 'object').flatMap((at) => {
    const id = String(at[1]);
    const given = file.value(at);
    const base: Adapter = known.get(id) ?? {};
    let schema: z.ZodObject = entrySchemas[kind];
    const data = Object.fromEntries(Object.entries(base).filter(([key]) => key in schema.shape));
    const quirks = Object.fromEntries(Object.entries(base).filter(([key]) => !(key in schema.shape)));
    if (base.reach && base.command === undefined && isRecord(given)) {
      const saysHow = ['command', 'args', 'host', 'port', 'portPattern'].some((key) => given[key] != null);
      quirks.reach = saysHow ? undefined : withEnvironment(base.reach);
      if (!saysHow) schema = withoutProgram;
    }
    const merged = isRecord(given)
      ? Object.fromEntries(Object.entries({ ...data, ...given }).filter(([, value]) => value !== null))
      : given;
    const { entry } = file.check(at, schema, `The ${kind.slice(0, -1)} "${id}"`, merged);
    return entry && isRecord(given) ? { id, given, entry: { ...quirks, ...entry } } : [];
  });
}
