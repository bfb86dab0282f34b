// Tools that a `config.json` defines.
import { createHash } from 'node:crypto';
import { Failure } from '#shared/errors.ts';
import type { Given } from '../config/entries.ts';
import { isRecord, type JsoncFile } from '../config/jsonc.ts';
import type { Tool } from '../presets/preset.ts';
import { type Recipe, TOOL_ID, toolSchema } from './recipe.ts';

/**
 * A file's valid tools. Each replaces the one with its id whole. `root` is given for a workspace's file, whose tools are
 * kept apart, so that what is allowed in one folder never runs in another.
 */
export function ownTools(file: JsoncFile, known: Map<string, Tool>, root?: string): (Given & { entry: Tool })[] {
  return file.places('tools', 'object').flatMap((at) => {
    const id = String(at[1]);
    if (!TOOL_ID.test(id)) {
      file.report(
        at,
        `The tool "${id}": an id is letters, digits, ".", "_" and "-", and begins with a letter or digit.`,
      );
      return [];
    }
    const given = file.value(at);
    const checked = file.check(at, toolSchema, `The tool "${id}"`).entry;
    if (!checked || !isRecord(given)) return [];
    const base = known.get(id);
    const { name = base?.name ?? id, ...recipe } = checked;
    const entry = {
      name,
      role: base?.role ?? 'tool',
      install: recipe as Recipe,
      ...(root && { shelf: `${id}@${createHash('sha256').update(root).digest('hex').slice(0, 12)}` }),
      find: () => Promise.reject(new Failure('tool-missing', `${name} was not found: it is not installed yet.`)),
    };
    return { id, given, entry };
  });
}
