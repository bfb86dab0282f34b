import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { type Command, startFailure } from './child.ts';
import { childEnvironment } from './environment.ts';

function succeeds(check: () => unknown): boolean {
  try {
    return check() !== false;
  } catch {
    return false;
  }
}

/**
 * Throws what `startChild` would for a bad folder or program. On a terminal, either would show only as text there.
 * Windows has rules of its own for finding a program, and reports a missing one by itself.
 */
export function checkStartable(wanted: Command): void {
  const { command, args = [], cwd = process.cwd(), env } = wanted;
  const variables = childEnvironment(env);
  const refuse = (reason: string, code?: string): never => {
    throw startFailure(wanted, Object.assign(new Error(reason), { code }));
  };
  if (!succeeds(() => statSync(cwd).isDirectory())) refuse(`${cwd} is not a folder`);
  if ([...args, ...Object.entries(variables).flat()].some((text) => text.includes('\0'))) {
    refuse('an argument or a variable holds a null character');
  }
  if (process.platform === 'win32') return;
  const folders = command.includes('/') ? [''] : (variables.PATH ?? '/usr/bin:/bin').split(delimiter);
  const files = folders
    .map((folder) => resolve(cwd, folder, command))
    .filter((it) => succeeds(() => statSync(it).isFile()));
  if (files.length === 0) refuse('', 'ENOENT');
  if (!files.some((file) => succeeds(() => accessSync(file, constants.X_OK)))) refuse(`${files[0]} is not executable`);
}
