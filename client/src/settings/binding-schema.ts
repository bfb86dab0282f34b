import type { JSONSchema } from 'vscode-json-languageservice';
import { allCommands } from '../shell/commands.ts';

/** Adds the ids of the page's commands to the schema of the settings, so that they complete. */
export function withCommands(schema: JSONSchema): JSONSchema {
  const keybindings = schema.properties?.keybindings;
  if (typeof keybindings !== 'object') return schema;
  const binding = typeof keybindings.additionalProperties === 'object' ? keybindings.additionalProperties : {};
  const commands = allCommands
    .peek()
    .map(({ id, group, command: { title, keys = [] } }) => [
      id,
      { ...binding, description: `${group}: ${title}`, default: keys },
    ]);
  const properties = {
    ...schema.properties,
    keybindings: { ...keybindings, properties: Object.fromEntries(commands) },
  };
  return { ...schema, properties };
}
