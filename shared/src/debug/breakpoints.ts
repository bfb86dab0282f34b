import { z } from 'zod';

const position = z.int().min(1);

const common = {
  id: z.string().min(1).max(100),
  enabled: z.boolean(),
  condition: z.string().optional(),
  hitCondition: z.string().optional(),
  /** Set if it has meaning in that session only. It ends with the session, and is never stored. */
  sessionId: z.int().optional(),
};

export const breakpointSchema = z.discriminatedUnion('kind', [
  z.object({
    ...common,
    kind: z.literal('source'),
    path: z.string().min(1),
    /** For a source that has no file. */
    sourceReference: z.int().optional(),
    line: position,
    column: position.optional(),
    logMessage: z.string().optional(),
    /** The words of its line, by which it is found again. The gateway sets it. */
    statement: z.string().optional(),
  }),
  z.object({ ...common, kind: z.literal('function'), name: z.string().min(1) }),
  z.object({
    ...common,
    kind: z.literal('data'),
    /** The type of adapter that gave the id. */
    type: z.string(),
    dataId: z.string(),
    description: z.string(),
    accessType: z.enum(['read', 'write', 'readWrite']).optional(),
  }),
  z.object({ ...common, kind: z.literal('instruction'), instructionReference: z.string() }),
]);

/** A breakpoint as the user set it. */
export type Breakpoint = z.infer<typeof breakpointSchema>;
export type BreakpointOf<Kind extends Breakpoint['kind']> = Extract<Breakpoint, { kind: Kind }>;

/** What an adapter made of a breakpoint. */
export interface Binding {
  verified: boolean;
  line?: number | undefined;
  column?: number | undefined;
  message?: string | undefined;
}

/** `binding` is absent while nothing is being debugged. */
export type BoundBreakpoint = Breakpoint & { binding?: Binding | undefined };
export type SourceBreakpoint = BoundBreakpoint & { kind: 'source' };

export const exceptionFilterSchema = z.object({
  /** The type of adapter that offers it. */
  type: z.string(),
  filter: z.string(),
  label: z.string(),
  description: z.string().optional(),
  supportsCondition: z.boolean().optional(),
  conditionDescription: z.string().optional(),
  enabled: z.boolean(),
  condition: z.string().optional(),
});

/** Remembered from an adapter's capabilities, so that it can be set before the next start. */
export type ExceptionFilter = z.infer<typeof exceptionFilterSchema>;
