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

function hasOneGroup(pattern: string): boolean {
  try {
    return new RegExp(`${pattern}|`).exec('')?.length === 2;
  } catch {
    return false;
  }
}

/**
 * How an adapter is reached. A `command` alone speaks on stdio, and a `port` alone is a server to connect to. A
 * `command` listens on a port if it has `${port}` in its arguments or environment, a `portPattern`, or a `port`.
 */
const reachSchema = z.strictObject({
  ...program,
  command: program.command.optional(),
  host: z.string().min(1).optional(),
  port: z.int().min(1).max(65_535).optional(),
  /** Matches the line in which the command prints its port. */
  portPattern: z.string().refine(hasOneGroup, 'must be a regular expression with one group, for the port').optional(),
  /** Runs a command that listens in a terminal, for an adapter whose program shares its standard input. */
  terminal: z.boolean().optional(),
});
export type Reach = z.infer<typeof reachSchema>;

const adapterFields = reachSchema.extend({
  name: z.string().optional(),
  /** Other values of `type` that mean this adapter. */
  aliases: z.array(z.string()).optional(),
  /** Overrides what the adapter says of itself, to turn off a feature that it offers but can't do. */
  capabilities: z.record(z.string(), z.boolean()).optional(),
  /** Filled into each launch configuration that lacks them. */
  launchDefaults: z.record(z.string(), z.unknown()).optional(),
  /** The JSON Schema of each attribute of its configurations. Variables in here stay as they are written. */
  attributes: z.record(z.string(), z.record(z.string(), z.unknown())).optional(),
  /** What "Add Configuration" offers. Variables in here stay as they are written. */
  templates: z.array(launchSchema).optional(),
});

export const adapterSchema = adapterFields
  .refine(({ command, port }) => command !== undefined || port !== undefined, 'needs a "command" or a "port"')
  .refine(({ command, portPattern }) => command !== undefined || !portPattern, 'a "portPattern" needs a "command"');
export type AdapterEntry = z.infer<typeof adapterSchema>;

export const serverSchema = z.strictObject({
  name: z.string().optional(),
  ...program,
  /** With `false` it is never started. */
  enabled: z.boolean().optional(),
  /** Languages that it serves beside their main server, as a linter does. */
  languages: z.array(z.string()).optional(),
  /**
   * Names of files that mark a project, such as `mix.exs`. A file's server starts in the outermost folder above it,
   * within its root, that has one. Without any, it starts in the root.
   */
  rootMarkers: z.array(z.string()).optional(),
  /** It serves only files that have one of its `rootMarkers` above them. */
  requiresMarker: z.boolean().optional(),
  initializationOptions: z.unknown().optional(),
  /** Notifications of its own that tell a state. A page that takes it over warm is sent the latest of each. */
  replay: z.array(z.string()).optional(),
  /** The answers to `workspace/configuration`, under the user's settings. */
  settings: z.record(z.string(), z.unknown()).optional(),
});
export type ServerEntry = z.infer<typeof serverSchema>;

export const languageSchema = z.strictObject({
  name: z.string().optional(),
  extensions: z.array(z.string().startsWith('.')),
  /** The bundled grammar that colours it, if not the one named like the language. */
  grammar: z.string().optional(),
  server: z.string().optional(),
  /** The first is what F5 runs on a file of this language. */
  configurations: z.array(launchSchema).optional(),
});
export type LanguageEntry = z.infer<typeof languageSchema>;
