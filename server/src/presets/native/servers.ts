// The language servers for C, C++ and Rust.
import which from 'which';
import { Failure } from '#shared/errors.ts';
import type { ServerEntry } from '#shared/presets.ts';
import { runCommand } from '../../process/child.ts';
import type { Place, Tool } from '../preset.ts';
import { demand, installedTool, printedVersion, type Search, versioned } from '../programs.ts';
import { installCommand } from '../remedy.ts';
import { rustProgram } from './tools.ts';

const PROBE_MS = 15_000;

const clangd: Search = {
  name: 'clangd',
  programs: ['clangd'],
  variable: 'STILLPOINT_CLANGD',
  elsewhere: () => [...versioned('clangd'), '/opt/homebrew/opt/llvm/bin/clangd'],
  remedy: () =>
    installCommand({ apt: 'clangd', dnf: 'clang-tools-extra', pacman: 'clang', brew: 'llvm', winget: 'LLVM.clangd' }),
};

const addComponent = 'rustup component add rust-analyzer rust-src';

const analyzer: Search = {
  ...rustProgram('rust-analyzer'),
  variable: 'STILLPOINT_RUST_ANALYZER',
  remedy: () =>
    which.sync('rustup', { nothrow: true })
      ? addComponent
      : installCommand({ apt: 'rust-analyzer', dnf: 'rust-analyzer', pacman: 'rust-analyzer', brew: 'rust-analyzer' }),
};

/** Keeps a project's files from having rustup or Cargo download anything, or run a compiler of their choice. */
const cargoEnvironment = {
  RUSTUP_AUTO_INSTALL: '0',
  // Else Cargo makes a `target` folder for this cache alone.
  CARGO_CACHE_RUSTC_INFO: '0',
  CARGO_NET_OFFLINE: 'true',
  RUSTC: 'rustc',
  RUSTC_WRAPPER: '',
  RUSTC_WORKSPACE_WRAPPER: '',
};

/** rustup puts a `rust-analyzer` on PATH whether or not the root's toolchain has one. */
async function findAnalyzer({ root }: Place): Promise<string> {
  const command = demand(analyzer);
  const { stdout, stderr } = await runCommand(
    { command, args: ['--version'], cwd: root, env: cargoEnvironment },
    PROBE_MS,
  );
  if (stdout.startsWith('rust-analyzer')) return command;
  const message = `rust-analyzer was not found: ${command} does not run it.`;
  throw new Failure('tool-missing', message, { detail: stderr.trim(), remedy: addComponent });
}

// Each of the first three would compile and run code of the project's.
const analyzerSettings = {
  cargo: { buildScripts: { enable: false } },
  procMacro: { enable: false },
  checkOnSave: false,
  diagnostics: { disabled: ['proc-macro-disabled', 'unresolved-proc-macro'] },
  lens: { references: { adt: { enable: true }, trait: { enable: true } } },
};

export const servers: Record<string, ServerEntry> = {
  // The background index would be written into the project.
  clangd: { name: 'clangd', command: '${tool:clangd}', args: ['--background-index=false', '--log=error'] },
  'rust-analyzer': {
    name: 'rust-analyzer',
    command: '${tool:rust-analyzer}',
    env: cargoEnvironment,
    rootMarkers: ['Cargo.toml'],
    // It loads the project before it asks for its settings.
    initializationOptions: analyzerSettings,
    settings: { 'rust-analyzer': analyzerSettings },
  },
};

const version = (path: string): Promise<string> => printedVersion(path);

export const serverTools: Record<string, Tool> = {
  clangd: installedTool(clangd, 'C and C++ server', version),
  'rust-analyzer': { name: 'rust-analyzer', role: 'Rust server', find: findAnalyzer, version },
};
