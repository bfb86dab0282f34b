// JSON Schemas for the editor's completion and validation, made from the schemas that the gateway checks with.
import { z } from 'zod';
import { entrySchemas } from '../config/entries.ts';
import { document, type Schema, schemaOf } from '../config/json-schema.ts';
import { folderSchema } from '../config/workspace-file.ts';
import type { Catalog } from '../presets/catalog.ts';
import { settingsJson } from '../settings/schema.ts';
import { inputSchema } from './inputs.ts';
import { commonAttributes, compoundSchema } from './launch-file.ts';
import { templatesOf } from './overview.ts';
import { PLATFORMS } from './platform.ts';
import { taskSchema } from './tasks/task-file.ts';

function list(items: Schema): Schema {
  return { type: 'array', items };
}

function withPlatforms(properties: object | undefined): object {
  const sections = PLATFORMS.map((name) => [
    name,
    { type: 'object', description: `Overrides on ${name}.`, properties },
  ]);
  return { ...properties, ...Object.fromEntries(sections) };
}

/** A template as a snippet's body, in which a dollar sign would otherwise be the snippet's own. */
function snippet(launch: object): string {
  return JSON.stringify(launch, null, '\t').replace(/[\\$]/g, '\\$&');
}

function launchJson(catalog: Catalog): Schema {
  const adapters = [...catalog.adapters].map(([id, { aliases = [], attributes }]) => ({
    types: [id, ...aliases],
    attributes,
  }));
  const types = [...new Set(adapters.flatMap((adapter) => adapter.types))];
  const configuration = {
    type: 'object',
    required: ['type', 'request', 'name'],
    defaultSnippets: templatesOf(catalog).map(({ launch }) => ({ label: launch.name, bodyText: snippet(launch) })),
    properties: withPlatforms({
      type: { type: 'string', description: 'The debug adapter.', examples: types },
      request: { enum: ['launch', 'attach'], description: 'Whether to start the program, or to join one that runs.' },
      name: { type: 'string', description: 'What the launch picker shows.' },
      ...schemaOf(commonAttributes).properties,
    }),
    allOf: adapters.map(({ types, attributes }) => ({
      if: { required: ['type'], properties: { type: { enum: types } } },
      // biome-ignore lint/suspicious/noThenProperty: JSON Schema's keyword
      then: { properties: withPlatforms(attributes) },
    })),
  };
  return document({
    version: { type: 'string', default: '0.2.0' },
    configurations: list(configuration),
    compounds: list(schemaOf(compoundSchema)),
    inputs: list(schemaOf(inputSchema)),
  });
}

function tasksJson(): Schema {
  const { properties } = schemaOf(taskSchema);
  return document({
    version: { type: 'string', default: '2.0.0' },
    tasks: list({ type: 'object', properties: withPlatforms(properties) }),
    inputs: list(schemaOf(inputSchema)),
  });
}

function configJson(): Schema {
  // An override gives only some keys, and removes one with null.
  const entries = ({ shape }: z.ZodObject): Schema => ({
    type: 'object',
    additionalProperties: schemaOf(
      z.strictObject(Object.fromEntries(Object.entries(shape).map(([key, value]) => [key, z.nullish(value)]))),
    ),
  });
  return document(Object.fromEntries(Object.entries(entrySchemas).map(([kind, schema]) => [kind, entries(schema)])));
}

export function schemasOf(catalog: Catalog): Record<'launch' | 'tasks' | 'config' | 'settings' | 'workspace', Schema> {
  const parts = { launch: launchJson(catalog), tasks: tasksJson(), settings: settingsJson() };
  return { ...parts, config: configJson(), workspace: document({ folders: list(schemaOf(folderSchema)), ...parts }) };
}
