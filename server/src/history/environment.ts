import type { Dap } from '#shared/debug/dap.ts';

/** Whether a body lists the environment or a copy of it, whatever the program calls that. */
export function listsEnvironment(body: unknown): boolean {
  const variables: Dap.Variable[] = Object(body).variables ?? [];
  const has = (entry: RegExp): boolean => variables.some(({ name }) => entry.test(name));
  return has(/^(b?['"])?(PATH|Path)['"]?$/) && has(/^(b?['"])?(HOME|PWD|USERPROFILE)['"]?$/);
}
