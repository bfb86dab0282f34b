// The attributes of launch configurations: described once, for checking a launch and for editing launch.json.
import { z } from 'zod';
import type { AdapterEntry, Launch } from '#shared/presets.ts';
import { validate } from '#shared/validate.ts';
import { splitWords } from '../launch/words.ts';

/** The words of an attribute that may be a list or one line. */
export function wordsOf(line: string | string[] = []): string[] {
  return typeof line === 'string' ? splitWords(line) : line;
}

export const text = (about: string): z.ZodOptional<z.ZodString> => z.string().optional().describe(about);
export const flag = (about: string): z.ZodOptional<z.ZodBoolean> => z.boolean().optional().describe(about);
export const list = (about: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).optional().describe(about);

/** A number, which a variable or an input gives as text. */
export const numeric = z.union([z.int(), z.string()]);
export const environment = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).nullable());

export const common = {
  args: z
    .union([z.array(z.string()), z.string()])
    .optional()
    .describe("The program's arguments."),
  cwd: text("The program's working folder."),
  env: environment.optional().describe('Environment variables to add.'),
  stopOnEntry: flag('Pause as soon as the program starts.'),
};

export const consoleKind = z
  .enum(['internalConsole', 'integratedTerminal', 'externalTerminal'])
  .optional()
  .describe('Where the program runs. In a terminal it can read standard input.');

/** People write numbers and booleans as values too. */
export function textValues(env: z.infer<typeof environment> = {}): Record<string, string | null> {
  return Object.fromEntries(Object.entries(env).map(([name, value]) => [name, value === null ? null : `${value}`]));
}

export function attributesOf(schema: z.ZodObject): AdapterEntry['attributes'] {
  return z.toJSONSchema(schema, { target: 'draft-7' }).properties as AdapterEntry['attributes'];
}

/** Checks the attributes that a preset reads. The others are the adapter's, and pass as they are. */
export function read<T>(schema: z.ZodType<T>, launch: Launch): Launch & T {
  return { ...launch, ...validate(schema, launch, `The configuration "${launch.name}"`) };
}

/** A process id or a port. */
export function wholeNumber(attribute: string, value: number | string): number {
  const schema = z.coerce
    .number({ error: `expected a number, not "${value}"` })
    .int()
    .positive();
  return validate(schema, value, `The attribute ${attribute}`);
}
