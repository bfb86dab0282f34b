import type { z } from 'zod';
import { Failure } from './errors.ts';

/** Checks data at the edge. `what` names it in the error, as in "The request". */
export function validate<T>(schema: z.ZodType<T>, data: unknown, what: string): T {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const causes = result.error.issues.map(({ path, message }) =>
    path.length ? `${path.join('.')}: ${message}` : message,
  );
  throw new Failure('bad-request', `${what} is not valid: ${causes.slice(0, 3).join('; ')}.`);
}
