import { z } from 'zod';

export interface FileContent {
  /** Absolute, with links resolved: one path for one file. */
  path: string;
  text: string;
  /** A digest of the bytes on disk. Send it back when saving. */
  revision: string;
  /** Why it can't be edited, if it can't. */
  readOnly?: string | undefined;
}

export const saveRequest = z.object({
  text: z.string(),
  /** The revision that was edited. Without it, whatever is on disk is replaced. */
  revision: z.string().optional(),
});
