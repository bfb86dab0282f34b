// Finding the programs that presets need, among those that the user has installed.
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import which from 'which';
import { Failure } from '#shared/errors.ts';
import type { Reach } from '#shared/presets.ts';
import { runCommand } from '../process/child.ts';
import type { Tool } from './preset.ts';

const VERSION_MS = 15_000;

export interface Search {
  name: string;
  /** What it may be called on PATH, in order of preference. */
  programs: string[];
  /** The environment variable that gives its path instead. */
  variable?: string;
  /** Further paths to try, after PATH. */
  elsewhere?(): string[];
  remedy?(): string;
}

export function locate({ name, programs, variable, elsewhere }: Search): string | undefined {
  const given = variable && process.env[variable];
  if (given && !existsSync(given))
    throw new Failure('tool-missing', `${name} was not found at ${given}, where ${variable} says it is.`);
  if (given) return resolve(given);
  const onPath = programs.map((program) => which.sync(program, { nothrow: true })).find(Boolean);
  return onPath ? resolve(onPath) : elsewhere?.().find((path) => existsSync(path));
}

export function demand(search: Search): string {
  const found = locate(search);
  if (found) return found;
  const { name, programs, variable, remedy } = search;
  const message = `${name} was not found: there is no ${programs[0]} on PATH${variable ? `, and ${variable} is not set` : ''}.`;
  throw new Failure('tool-missing', message, { remedy: remedy?.() });
}

/** The programs on PATH that are named like `name-19`, newest first. */
export function versioned(name: string): string[] {
  const versionOf = (entry: string): number =>
    entry.startsWith(`${name}-`) ? Number(entry.slice(name.length + 1)) : Number.NaN;
  const entriesOf = (folder: string): string[] => {
    try {
      return readdirSync(folder);
    } catch {
      return [];
    }
  };
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) =>
      entriesOf(folder).map((entry) => ({ path: resolve(folder, entry), version: versionOf(entry) })),
    )
    .filter(({ version }) => version > 0)
    .sort((a, b) => b.version - a.version)
    .map(({ path }) => path);
}

/** The first version number that a program prints. */
export async function printedVersion(command: string, args = ['--version']): Promise<string> {
  const { stdout, stderr } = await runCommand({ command, args }, VERSION_MS);
  return /\d+(\.\d+)+/.exec(stdout + stderr)?.[0] ?? '';
}

export function installedTool(search: Search, role: string, version?: Tool['version']): Tool {
  return { name: search.name, role, find: async () => demand(search), ...(version && { version }) };
}

/** Has Node run a command that is a JavaScript file, which may be neither executable nor find a `node` on PATH. */
export function throughNode(reach: Reach): Reach {
  const { command = '', args = [] } = reach;
  return /\.[cm]?js$/.test(command) ? { ...reach, command: process.execPath, args: [command, ...args] } : reach;
}

/** The nearest folder, from `folder` upwards, that holds a project's `marker` file. */
export function projectFolder(folder: string, marker: string): string | undefined {
  if (existsSync(join(folder, marker))) return folder;
  return dirname(folder) === folder ? undefined : projectFolder(dirname(folder), marker);
}
