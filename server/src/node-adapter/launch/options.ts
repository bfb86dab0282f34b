import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { EnvironmentChanges } from '../../process/environment.ts';

export interface LaunchOptions {
  program: string;
  args: string[];
  cwd: string;
  env: EnvironmentChanges;
  runtimeExecutable: string | undefined;
  runtimeArgs: string[];
  stopOnEntry: boolean;
  noDebug: boolean;
}

interface Shape<T> {
  words: string;
  fits(value: unknown): value is T;
}

// Checked without zod, whose import alone would be a sixth of the time to the first stop.
const text: Shape<string> = {
  words: 'a string that is not empty',
  fits: (value): value is string => typeof value === 'string' && value !== '',
};
const flag: Shape<boolean> = { words: 'true or false', fits: (value) => typeof value === 'boolean' };
const list: Shape<string[]> = {
  words: 'a list of strings',
  fits: (value) => Array.isArray(value) && value.every((item) => typeof item === 'string'),
};
const variables: Shape<EnvironmentChanges> = {
  words: 'an object whose values are strings or null',
  fits: (value): value is EnvironmentChanges =>
    typeof value === 'object' &&
    !Array.isArray(value) &&
    Object.values(value ?? {}).every((item) => item === null || typeof item === 'string'),
};

/** Validates the arguments of `launch`, and makes their paths absolute. */
export function readLaunchOptions(args: object): LaunchOptions {
  function read<T>(name: keyof LaunchOptions, shape: Shape<T>): T | undefined {
    const value: unknown = Reflect.get(args, name) ?? undefined;
    if (value === undefined || shape.fits(value)) return value;
    throw new Failure('bad-request', `The launch option "${name}" must be ${shape.words}.`);
  }

  const [file, folder] = [read('program', text), read('cwd', text)];
  if (!file) throw new Failure('bad-request', 'The launch option "program" is missing: name the file to run.');
  if (folder && !existsSync(folder)) throw new Failure('not-found', `The working folder ${folder} does not exist.`);
  const named = resolve(folder ?? '', file);
  const program = [named, `${named}.js`].find((candidate) => existsSync(candidate));
  if (!program) throw new Failure('not-found', `The program ${named} does not exist.`);
  return {
    program,
    args: read('args', list) ?? [],
    cwd: resolve(folder ?? dirname(program)),
    env: read('env', variables) ?? {},
    runtimeExecutable: read('runtimeExecutable', text),
    runtimeArgs: read('runtimeArgs', list) ?? [],
    stopOnEntry: read('stopOnEntry', flag) ?? false,
    noDebug: read('noDebug', flag) ?? false,
  };
}
