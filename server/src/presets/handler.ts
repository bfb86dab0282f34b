import type { z } from 'zod';
import type { Send } from '#shared/debug/dap.ts';
import type { Launch } from '#shared/presets.ts';
import { validate } from '#shared/validate.ts';
import type { Run } from '../debug/job.ts';

/** What a preset's handler may do with the session that its message came in. */
export interface SessionHandle extends Pick<Run, 'log'> {
  send: Send;
  /** Starts a child session on the same adapter. */
  startChild(launch: Launch): void;
  /** Ends the session as `terminated` does. */
  finish(): void;
}

export type Handler = (body: unknown, session: SessionHandle) => unknown;

/** Makes a handler for a custom event or reverse request. What it returns is a request's response. */
export function handler<T>(schema: z.ZodType<T>, handle: (body: T, session: SessionHandle) => unknown): Handler {
  return (body, session) => handle(validate(schema, body, "The adapter's message"), session);
}
