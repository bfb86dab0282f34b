import { z } from 'zod';

/** The arguments of `stillpoint/start`. */
export const startSchema = z.object({
  /** The file in the editor. */
  file: z.string().optional(),
  /** Run without debugging. */
  noDebug: z.boolean().optional(),
});

export type StartRequest = z.infer<typeof startSchema>;
