import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { Reach } from '#shared/presets.ts';
import { packageVersion } from '../../installation.ts';
import { installedPath, installLine } from '../../tools/find.ts';
import { executableIn } from '../build.ts';
import type { Place, Tool } from '../preset.ts';
import {
  demand,
  installedTool,
  locate,
  printedVersion,
  projectFolder,
  type Search,
  throughNode,
  versioned,
} from '../programs.ts';
import { installCommand } from '../remedy.ts';

/** The first gdb that speaks DAP itself. */
const GDB_WITH_DAP = 14;

export const cc: Search = {
  name: 'A C compiler',
  programs: ['cc', 'gcc', 'clang'],
  remedy: () => installCommand({ apt: 'gcc', dnf: 'gcc', pacman: 'gcc', brew: 'llvm' }),
};

export const cxx: Search = {
  name: 'A C++ compiler',
  programs: ['c++', 'g++', 'clang++'],
  remedy: () => installCommand({ apt: 'g++', dnf: 'gcc-c++', pacman: 'gcc', brew: 'llvm' }),
};

export function rustProgram(name: string): Search {
  return {
    name,
    programs: [name],
    elsewhere: () => [executableIn(join(process.env.CARGO_HOME || join(homedir(), '.cargo'), 'bin'), name)],
    remedy: () =>
      installCommand({ apt: 'cargo', dnf: 'cargo', pacman: 'rust', brew: 'rust', winget: 'Rustlang.Rustup' }),
  };
}
export const rustc = rustProgram('rustc');
export const cargo = rustProgram('cargo');

export const lldbDap: Search = {
  name: 'lldb-dap',
  programs: ['lldb-dap'],
  variable: 'STILLPOINT_LLDB_DAP',
  elsewhere: () => [
    ...versioned('lldb-dap'),
    '/opt/homebrew/opt/llvm/bin/lldb-dap',
    '/Library/Developer/CommandLineTools/usr/bin/lldb-dap',
  ],
  remedy: () => installCommand({ apt: 'lldb-19', dnf: 'lldb', pacman: 'lldb', brew: 'llvm', winget: 'LLVM.LLVM' }),
};

const gdb: Search = {
  name: 'gdb',
  programs: ['gdb'],
  remedy: () => installCommand({ apt: 'gdb', dnf: 'gdb', pacman: 'gdb', brew: 'gdb' }),
};

const cdt: Search = { name: 'cdt-gdb-adapter', programs: ['cdtDebugAdapter'], variable: 'STILLPOINT_CDT_GDB_ADAPTER' };

export interface GdbAdapter {
  gdb: string;
  /** The path of cdt-gdb-adapter, unless gdb is its own adapter. */
  cdt: string | undefined;
}

/** `named` is the gdb that a configuration asks for. */
export async function findGdb(place: Place | undefined, named?: string): Promise<GdbAdapter> {
  if (named?.includes('/') && !existsSync(named)) throw new Failure('tool-missing', `gdb was not found at ${named}.`);
  const installed = place && installedPath(place, 'gdb-adapter');
  const found = { gdb: demand(named ? { ...gdb, programs: [named] } : gdb), cdt: installed ?? locate(cdt) };
  if (found.cdt) return found;
  const version = await printedVersion(found.gdb);
  if (Number.parseInt(version, 10) >= GDB_WITH_DAP) return found;
  const message = `gdb ${version} needs cdt-gdb-adapter, which is not on PATH. From version ${GDB_WITH_DAP}, gdb needs none.`;
  const remedy = place && installLine('gdb-adapter', place.stateDir);
  throw new Failure('tool-missing', message, { remedy, tool: 'gdb-adapter' });
}

export function cdtCommand(path: string): Reach {
  return throughNode({ command: realpathSync(path) });
}

async function gdbAdapterVersion(path: string): Promise<string> {
  const folder =
    (path.endsWith('.js') || path === locate(cdt)) && projectFolder(dirname(realpathSync(path)), 'package.json');
  return folder ? packageVersion(folder) : printedVersion(path);
}

/** lldb-dap 19 has no `--version`, but the lldb beside it has. */
async function lldbVersion(path: string): Promise<string> {
  const lldb = executableIn(dirname(realpathSync(path)), 'lldb');
  return existsSync(lldb) ? printedVersion(lldb) : '';
}

const version = (path: string): Promise<string> => printedVersion(path);

export const tools: Record<string, Tool> = {
  cc: { ...installedTool(cc, 'C compiler', version), name: 'cc' },
  'c++': { ...installedTool(cxx, 'C++ compiler', version), name: 'c++' },
  rustc: installedTool(rustc, 'Rust compiler', version),
  cargo: installedTool(cargo, 'Rust build tool', version),
  'lldb-dap': installedTool(lldbDap, 'debug adapter', lldbVersion),
  gdb: installedTool(gdb, 'other debugger', version),
  'gdb-adapter': {
    name: "gdb's adapter",
    role: 'debug adapter',
    find: () => findGdb(undefined).then((found) => found.cdt ?? found.gdb),
    version: gdbAdapterVersion,
    install: { npm: { 'cdt-gdb-adapter': '1.7.0' }, file: 'cdt-gdb-adapter/dist/debugAdapter.js' },
  },
};
