import { z } from 'zod';
import { breakpointSchema, exceptionFilterSchema } from '#shared/debug/breakpoints.ts';

/** Raise it when an older release could not read the file, and keep a sample of each in `server/test/samples`. */
export const STATE_VERSION = 1;

export const stateSchema = z.looseObject({
  version: z.literal(STATE_VERSION),
  breakpoints: z.array(breakpointSchema).default([]),
  exceptionFilters: z.array(exceptionFilterSchema).default([]),
  /** The digests of the workspace's own servers and adapters that the user allowed, by `kind.id`. */
  approved: z.record(z.string(), z.string()).default({}),
  watches: z.array(z.string()).default([]),
});

/** What is kept for a workspace from one run of the gateway to the next. */
export type WorkspaceState = z.infer<typeof stateSchema>;
