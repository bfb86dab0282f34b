import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { Failure, problemOf } from '#shared/errors.ts';
import type { Command } from '../../process/child.ts';
import { INSPECTOR_FLAG } from '../children/contract.ts';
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

export const TYPESCRIPT = /\.([cm]?ts|tsx)$/;
/** Arguments by which users bring their own way to run TypeScript. */
const OWN_LOADER = /(^|[=/\\])(tsx|ts-node|@swc-node)($|[/\\])|^--experimental-(strip|transform)-types$/;

const NODE = /^node(js)?[-\d.]*(\.exe)?$/i;
/** With these, Node runs the program in processes of its own making. */
const SUPERVISES = /^--(test|watch|watch-path|run)(=|$)/;

export const isNode = (executable: string): boolean => NODE.test(basename(executable));
const runsNode = ({ runtimeExecutable = 'node' }: LaunchOptions): boolean => isNode(runtimeExecutable);

/** Whether the process that we start is the one to debug. Otherwise it is a launcher, such as npm or a shell. */
export function isDirect(options: LaunchOptions): boolean {
  const { noDebug, program, runtimeArgs } = options;
  return !noDebug && !!program && runsNode(options) && !runtimeArgs.some((argument) => SUPERVISES.test(argument));
}

/** What `--import` takes to run TypeScript with the tsx that comes with Stillpoint. */
export const tsxLoader = (): string => pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

function runtimeArguments(options: LaunchOptions): string[] {
  const { program, args, runtimeArgs } = options;
  const needsTsx =
    runsNode(options) && TYPESCRIPT.test(program ?? '') && !runtimeArgs.some((argument) => OWN_LOADER.test(argument));
  // It cuts every path at a question mark, and would then fail with a message about something else.
  if (needsTsx && program?.includes('?'))
    throw new Failure(
      'unsupported',
      `tsx, which runs TypeScript here, can't load ${program}, since the path holds a "?". Rename that part, or compile first and run the JavaScript.`,
    );
  return [
    // Of several inspector flags the last counts, so ours overrides any in `runtimeArgs`.
    ...runtimeArgs,
    ...(isDirect(options) ? [INSPECTOR_FLAG] : []),
    ...(needsTsx ? ['--import', tsxLoader()] : []),
    ...(program ? [program] : []),
    ...args,
  ];
}

/** A package's command comes before one on PATH, as it does in a script of package.json. */
function installedCommand(name: string, folder: string): string {
  if (basename(name) !== name) return name;
  const path = join(folder, 'node_modules/.bin', name);
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? name : installedCommand(name, dirname(folder));
}

/** Starts the runtime. If it `isDirect`, it waits for a debugger before it runs any of the program. */
export async function startRuntime(options: LaunchOptions, start: Starter): Promise<RuntimeProcess> {
  const { cwd, env, runtimeExecutable } = options;
  const args = runtimeArguments(options);
  try {
    return await start({
      command: runtimeExecutable ? installedCommand(runtimeExecutable, cwd) : 'node',
      args,
      cwd,
      env,
    });
  } catch (error) {
    if (problemOf(error).code !== 'tool-missing') throw error;
    if (!runtimeExecutable) return start({ command: process.execPath, args, cwd, env });
    throw new Failure(
      'tool-missing',
      `The runtime ${runtimeExecutable} was not found. Install it, or give its full path as "runtimeExecutable".`,
    );
  }
}
