import { z } from 'zod';

export type Schema = Record<string, unknown> & { properties?: object | undefined };

/** The JSON Schema of what a zod schema accepts. */
export function schemaOf(schema: z.ZodType): Schema {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
  return rest;
}

/** The schema of a whole file of JSON with comments. */
export function document(properties: object): Schema {
  return { type: 'object', allowComments: true, allowTrailingCommas: true, properties };
}
