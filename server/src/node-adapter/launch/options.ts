import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { EnvironmentChanges } from '../../process/environment.ts';
import { SOURCE_OPTIONS } from '../sources/options.ts';

const CONSOLES = ['internalConsole', 'integratedTerminal', 'externalTerminal'] as const;

export interface Restart {
  /** In milliseconds. */
  delay: number;
  maxAttempts: number;
}

export interface LaunchOptions {
  program: string | undefined;
  args: string[];
  cwd: string;
  env: EnvironmentChanges;
  runtimeExecutable: string | undefined;
  runtimeArgs: string[];
  stopOnEntry: boolean;
  noDebug: boolean;
  envFile: string | string[] | undefined;
  autoAttachChildProcesses: boolean;
  restart: Restart | undefined;
  console: (typeof CONSOLES)[number];
}

export interface AttachOptions {
  address: string;
  port: number;
  /** In milliseconds. */
  timeout: number;
  cwd: string | undefined;
  processId: number | undefined;
  continueOnAttach: boolean;
  autoAttachChildProcesses: boolean;
  restart: Restart | undefined;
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

const files: Shape<string | string[]> = {
  words: 'a path or a list of paths',
  fits: (value) => typeof value === 'string' || list.fits(value),
};
const policy: Shape<boolean | Partial<Restart>> = {
  words: 'true, false, or an object with the numbers "delay" and "maxAttempts"',
  fits: (value): value is boolean | Partial<Restart> =>
    flag.fits(value) ||
    (typeof value === 'object' &&
      Object.entries(value ?? {}).every(
        ([name, item]) => ['delay', 'maxAttempts'].includes(name) && typeof item === 'number' && item >= 0,
      )),
};

function restartOf(given: boolean | Partial<Restart> = false): Restart | undefined {
  return given ? { delay: 1000, maxAttempts: Infinity, ...(given !== true && given) } : undefined;
}

/** What a configuration says to the client, which passes it on all the same. */
const CLIENT_KEYS =
  /^(__.*|name|type|request|noDebug|preLaunchTask|postDebugTask|presentation|internalConsoleOptions|debugServer|serverReadyAction|suppressMultipleSessionWarning|windows|linux|osx)$/;
/** Options of js-debug, with the values that ask for what we do anyway. */
const GRANTED: Record<string, unknown> = {
  protocol: 'inspector',
  smartStep: true,
  showAsyncStacks: true,
  outputCapture: 'std',
};

/** The names in a configuration that have no effect, given the options that were read from it. */
export function unsupportedOptions(args: object, read: LaunchOptions | AttachOptions): string[] {
  const known = new Set<string>([...Object.keys(read), ...SOURCE_OPTIONS]);
  return Object.entries(args)
    .filter(([name, value]) => value != null && !known.has(name) && !CLIENT_KEYS.test(name) && GRANTED[name] !== value)
    .map(([name]) => name);
}

function reader<Options>(args: object, request: string) {
  return <T>(name: keyof Options & string, shape: Shape<T>): T | undefined => {
    const value: unknown = Reflect.get(args, name) ?? undefined;
    if (value === undefined || shape.fits(value)) return value;
    throw new Failure('bad-request', `The ${request} option "${name}" must be ${shape.words}.`);
  };
}

export function readAttachOptions(args: object): AttachOptions {
  const read = reader<AttachOptions>(args, 'attach');
  const processId = read('processId', wholeNumber(2 ** 31 - 1));
  return {
    address: read('address', text) ?? 'localhost',
    port: Number(read('port', wholeNumber(65_535)) ?? 9229),
    timeout: Number(read('timeout', wholeNumber(2 ** 31 - 1)) ?? 10_000),
    cwd: read('cwd', text),
    processId: processId === undefined ? undefined : Number(processId),
    continueOnAttach: read('continueOnAttach', flag) ?? false,
    autoAttachChildProcesses: read('autoAttachChildProcesses', flag) ?? true,
    restart: restartOf(read('restart', policy)),
  };
}

function findProgram(path: string): string {
  const program = [path, `${path}.js`].find((candidate) => existsSync(candidate));
  if (!program) throw new Failure('not-found', `The program ${path} does not exist.`);
  return program;
}

/** Validates the arguments of `launch`, and makes their paths absolute. */
export function readLaunchOptions(args: object): LaunchOptions {
  const read = reader<LaunchOptions>(args, 'launch');
  const [file, folder] = [read('program', text), read('cwd', text)];
  const [runtimeExecutable, runtimeArgs = []] = [read('runtimeExecutable', text), read('runtimeArgs', list)];
  const words = read('args', list) ?? [];
  if (!file && !runtimeExecutable && runtimeArgs.length + words.length === 0) {
    throw new Failure(
      'bad-request',
      'The launch option "program" is missing: name the file to run, or a "runtimeExecutable" such as npm.',
    );
  }
  if (folder && !existsSync(folder)) throw new Failure('not-found', `The working folder ${folder} does not exist.`);
  const program = file && findProgram(resolve(folder ?? '', file));
  return {
    program,
    args: words,
    cwd: resolve(folder ?? dirname(program ?? '')),
    env: read('env', variables) ?? {},
    envFile: read('envFile', files),
    runtimeExecutable,
    runtimeArgs,
    stopOnEntry: read('stopOnEntry', flag) ?? false,
    noDebug: read('noDebug', flag) ?? false,
    console: read('console', consoleKind) ?? 'internalConsole',
    autoAttachChildProcesses: read('autoAttachChildProcesses', flag) ?? true,
    restart: restartOf(read('restart', policy)),
  };
}
