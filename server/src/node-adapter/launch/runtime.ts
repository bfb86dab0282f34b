import { createRequire } from 'node:module';
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { Failure, problemOf } from '#shared/errors.ts';
import type { Command } from '../../process/child.ts';
import type { LaunchOptions } from './options.ts';

/** Node running the program, on pipes of ours or in the client's terminal. */
export interface RuntimeProcess {
  pid: number;
  stderr: Readable;
  /** Resolves when it is gone and `stderr` has been read. Death by a signal counts as in a shell, 128 plus its number. */
  exitCode: Promise<number>;
  /** Code to evaluate in it before the program runs. */
  setUp?: string;
  /** Shows the user text from `stderr`. */
  printError(text: string): void;
  stop(): Promise<unknown>;
  /** Called after the last `printError`. */
  release?(): Promise<void>;
}

export type Starter = (command: Command) => Promise<RuntimeProcess>;

const TYPESCRIPT = /\.([cm]?ts|tsx)$/;
/** Arguments by which users bring their own way to run TypeScript. */
const OWN_LOADER = /(^|[=/\\])(tsx|ts-node|@swc-node)($|[/\\])|^--experimental-(strip|transform)-types$/;

function runtimeArguments({ program, args, runtimeArgs, noDebug }: LaunchOptions): string[] {
  const needsTsx = TYPESCRIPT.test(program) && !runtimeArgs.some((argument) => OWN_LOADER.test(argument));
  return [
    // Of several inspector flags the last counts, so ours overrides any in `runtimeArgs`.
    ...runtimeArgs,
    ...(noDebug ? [] : ['--inspect-brk=127.0.0.1:0']),
    ...(needsTsx ? ['--import', pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href] : []),
    program,
    ...args,
  ];
}

/** Starts Node on the program. Unless `noDebug` is set, it waits for a debugger before it runs any of it. */
export async function startRuntime(options: LaunchOptions, start: Starter): Promise<RuntimeProcess> {
  const { cwd, env, runtimeExecutable } = options;
  const args = runtimeArguments(options);
  try {
    return await start({ command: runtimeExecutable ?? 'node', args, cwd, env });
  } catch (error) {
    if (problemOf(error).code !== 'tool-missing') throw error;
    if (!runtimeExecutable) return start({ command: process.execPath, args, cwd, env });
    throw new Failure(
      'tool-missing',
      `The runtime ${runtimeExecutable} was not found. Install it, give its full path as "runtimeExecutable", or remove that option to use the default Node.`,
    );
  }
}
