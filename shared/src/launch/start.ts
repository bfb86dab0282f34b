import { z } from 'zod';
import { recordSchema } from '../history/record.ts';

/** Names what to start. With only a `file`, that file is debugged with no configuration. */
export const targetSchema = z.object({
  /** The file in the editor. */
  file: z.string().optional(),
  /** The `id` of one of the picker's choices: in `launch.json`, the name of a configuration or compound. */
  configuration: z.string().optional(),
  /** That choice's source, if it isn't `launch.json`. */
  source: z.string().optional(),
  /** The path of that choice's root. Without it, `launch.json` is the first root's, and the rest go by `file`. */
  root: z.string().optional(),
});
export type Target = z.infer<typeof targetSchema>;

/** The arguments of `stillpoint/start`. */
export const startSchema = targetSchema.extend({
  /** Run without debugging. */
  noDebug: z.boolean().optional(),
  /** Record from the start. */
  record: recordSchema.optional(),
  /** The cursor and the selection in `file`. */
  line: z.int().min(1).optional(),
  column: z.int().min(1).optional(),
  selectedText: z.string().optional(),
  /** The values of variables that are asked for, by names such as `input:port`. */
  answers: z.record(z.string(), z.string()).optional(),
});
export type StartRequest = z.infer<typeof startSchema>;
