import { z } from 'zod';

const position = z.int().min(1);

export const breakpointSchema = z.object({
  id: z.string().min(1).max(100),
  kind: z.literal('source'),
  path: z.string().min(1),
  line: position,
  column: position.optional(),
  enabled: z.boolean(),
  condition: z.string().optional(),
  hitCondition: z.string().optional(),
  logMessage: z.string().optional(),
});

/** A breakpoint as the user set it. */
export type Breakpoint = z.infer<typeof breakpointSchema>;

/** What an adapter made of a breakpoint. */
export interface Binding {
  verified: boolean;
  line?: number | undefined;
  column?: number | undefined;
  message?: string | undefined;
}

/** `binding` is absent while nothing is being debugged. */
export type BoundBreakpoint = Breakpoint & { binding?: Binding | undefined };

export const exceptionFilterSchema = z.object({
  /** The type of adapter that offers it. */
  type: z.string(),
  filter: z.string(),
  label: z.string(),
  description: z.string().optional(),
  enabled: z.boolean(),
});

/** Remembered from an adapter's capabilities, so that it can be set before the next start. */
export type ExceptionFilter = z.infer<typeof exceptionFilterSchema>;
