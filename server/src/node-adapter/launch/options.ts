import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { EnvironmentChanges } from '../../process/environment.ts';

const CONSOLES = ['internalConsole', 'integratedTerminal', 'externalTerminal'] as const;

export interface LaunchOptions {
  program: string;
  args: string[];
  cwd: string;
  env: EnvironmentChanges;
  runtimeExecutable: string | undefined;
  runtimeArgs: string[];
  stopOnEntry: boolean;
  noDebug: boolean;
  console: (typeof CONSOLES)[number];
}

export interface AttachOptions {
  address: string;
  port: number;
  /** In milliseconds. */
  timeout: number;
  cwd: string | undefined;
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

const consoleKind: Shape<LaunchOptions['console']> = {
  words: `one of ${CONSOLES.join(', ')}`,
  fits: (value): value is LaunchOptions['console'] => CONSOLES.some((kind) => kind === value),
};
/** Digits count too, which is what a variable in a configuration gives. */
const wholeNumber = (most: number): Shape<number | string> => ({
  words: `a whole number from 1 to ${most}`,
  fits: (value): value is number | string =>
    typeof value !== 'object' && /^[1-9]\d*$/.test(String(value)) && Number(value) <= most,
});

function reader<Options>(args: object, request: string) {
  return <T>(name: keyof Options & string, shape: Shape<T>): T | undefined => {
    const value: unknown = Reflect.get(args, name) ?? undefined;
    if (value === undefined || shape.fits(value)) return value;
    throw new Failure('bad-request', `The ${request} option "${name}" must be ${shape.words}.`);
  };
}

export function readAttachOptions(args: object): AttachOptions {
  const read = reader<AttachOptions>(args, 'attach');
  if ('processId' in args && !('port' in args)) {
    throw new Failure('unsupported', 'The Node adapter attaches by "port", not by "processId".');
  }
  return {
    address: read('address', text) ?? 'localhost',
    port: Number(read('port', wholeNumber(65_535)) ?? 9229),
    timeout: Number(read('timeout', wholeNumber(2 ** 31 - 1)) ?? 10_000),
    cwd: read('cwd', text),
  };
}

/** Validates the arguments of `launch`, and makes their paths absolute. */
export function readLaunchOptions(args: object): LaunchOptions {
  const read = reader<LaunchOptions>(args, 'launch');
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
    console: read('console', consoleKind) ?? 'internalConsole',
  };
}
