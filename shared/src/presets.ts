// A language is data. Strings in these entries may hold variables such as `${file}` and `${tool:python}`.
import { z } from 'zod';

const program = {
  command: z.string().min(1),
  args: z.array(z.string()).optional(),
  env: z.record(z.string(), z.string().nullable()).optional(),
  cwd: z.string().optional(),
};

/** Everything but `type`, `request` and `name` is the adapter's own. */
export const launchSchema = z.looseObject({
  type: z.string().min(1),
  request: z.enum(['launch', 'attach']),
  name: z.string().min(1),
});
export type Launch = z.infer<typeof launchSchema>;

export const adapterSchema = z.strictObject({
  name: z.string().optional(),
  ...program,
  /** Other values of `type` that mean this adapter. */
  aliases: z.array(z.string()).optional(),
  /** Overrides what the adapter says of itself, to turn off a feature that it offers but can't do. */
  capabilities: z.record(z.string(), z.boolean()).optional(),
  /** Filled into each launch configuration that lacks them. */
  launchDefaults: z.record(z.string(), z.unknown()).optional(),
});
export type AdapterEntry = z.infer<typeof adapterSchema>;

export const serverSchema = z.strictObject({
  name: z.string().optional(),
  ...program,
  /** The answers to `workspace/configuration`. */
  settings: z.record(z.string(), z.unknown()).optional(),
});
export type ServerEntry = z.infer<typeof serverSchema>;

export const languageSchema = z.strictObject({
  name: z.string().optional(),
  extensions: z.array(z.string().startsWith('.')),
  server: z.string().optional(),
  /** The first is what F5 runs on a file of this language. */
  configurations: z.array(launchSchema).optional(),
});
export type LanguageEntry = z.infer<typeof languageSchema>;
