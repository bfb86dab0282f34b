import { Failure } from '#shared/errors.ts';
import type { LanguageEntry, Launch, Reach } from '#shared/presets.ts';
import type { Run } from '../../debug/job.ts';
import { attributesOf } from '../attributes.ts';
import type { Adapter, Place, Preset } from '../preset.ts';
import { demand, locate } from '../programs.ts';
import { built, CPP_EXTENSIONS, rustScripts } from './compile.ts';
import { type Target, targetOf } from './dialects.ts';
import { finishAtSignal, forGdb, reachGdb } from './gdb.ts';
import { capture, record } from './history.ts';
import { forLldb, lldbSources } from './lldb.ts';
import { schemas } from './schemas.ts';
import { servers, serverTools } from './servers.ts';
import { findGdb, type GdbAdapter, lldbDap, tools } from './tools.ts';

/** Gives gdb if that is to be used. Either debugger stands in for the other, unless the type is `gdb`. */
async function choose(type: string, target: Target, place: Place | undefined): Promise<GdbAdapter | undefined> {
  const hasLldb = locate(lldbDap) !== undefined;
  if (hasLldb && target.debugger === 'lldb') return undefined;
  try {
    return await findGdb(place, target.gdbPath);
  } catch (error) {
    if (target.debugger === 'lldb') demand(lldbDap);
    if (type === 'gdb' || !hasLldb) throw error;
    return undefined;
  }
}

async function prepare(launch: Launch, place: Place, run: Run): Promise<Launch> {
  const { name, request, noDebug } = launch;
  let target = targetOf(launch);
  if (request === 'launch' && !target.program && !target.cargo && !launch.launchCommands)
    throw new Failure('bad-request', `The configuration "${name}" needs a "program".`);
  const gdb = await choose(launch.type, target, place);
  const used = gdb ? 'gdb' : 'lldb';
  if (used !== target.debugger) {
    const skipped = target.commands.length > 0 ? `, without the commands written for ${target.debugger}` : '';
    run.log('notice', `No adapter for ${target.debugger} was found, so ${used} is used${skipped}.`);
    target = { ...target, commands: [], rest: {} };
  }
  target = await built({ ...target, terminal: target.terminal && request === 'launch' }, place, run);
  const cwd = target.cwd ?? place.root;
  const scripts = target.rust ? await rustScripts(cwd) : undefined;
  const attributes = gdb
    ? await forGdb({ ...target, cwd }, gdb, { name, rustScripts: scripts, run })
    : forLldb({ ...target, cwd }, scripts);
  return { ...attributes, type: gdb ? 'gdb' : 'lldb-dap', name, request, noDebug };
}

/** A client of the DAP socket has the adapter started before it says what to launch, so this can't rely on `prepare`. */
async function reach(launch: Launch, { cwd, place }: Adapter): Promise<Reach> {
  const onGdb = launch.type === 'gdb' || (await choose(launch.type, targetOf(launch), place));
  // By its absolute path, which lldb-dap passes on to `runInTerminal`.
  return { cwd, ...(onGdb ? await reachGdb(launch, place) : { command: demand(lldbDap) }) };
}

function adapter(type: keyof typeof schemas, name: string, templates: Record<string, object>): Adapter {
  return {
    name,
    scopesShareReferences: true,
    attributes: attributesOf(schemas[type]),
    templates: Object.entries(templates).map(([name, rest]) => ({ type, request: 'launch', name, ...rest })),
    prepare,
    reach,
    events: { stopped: finishAtSignal },
    capture,
    record,
    // gdb follows links by itself, and where it stands in for LLDB it merely refuses these commands.
    sourcesLike: type === 'gdb' ? undefined : lldbSources,
  };
}

function language(name: string, extensions: string[], server: string): LanguageEntry {
  const launch = { request: 'launch', program: '${file}' } as const;
  return {
    name,
    extensions,
    server,
    configurations: [
      { ...launch, type: 'lldb-dap', name: '${fileBasename}', runInTerminal: true },
      { ...launch, type: 'gdb', name: 'Current File on gdb' },
    ],
  };
}

const executable = { program: '${workspaceFolder}/a.out', args: [], cwd: '${workspaceFolder}' };

export const native: Preset = {
  name: 'C, C++ and Rust',
  languages: {
    c: language('C', ['.c'], 'clangd'),
    cpp: language('C++', CPP_EXTENSIONS, 'clangd'),
    'c-header': {
      name: 'C or C++ header',
      extensions: ['.h', '.hh', '.hpp', '.hxx'],
      grammar: 'cpp',
      server: 'clangd',
    },
    rust: language('Rust', ['.rs'], 'rust-analyzer'),
  },
  servers,
  adapters: {
    'lldb-dap': {
      ...adapter('lldb-dap', 'lldb-dap', {
        'C, C++ or Rust: Build and Debug the Current File': { program: '${file}', runInTerminal: true },
        'LLDB: Executable': executable,
      }),
      aliases: ['lldb-vscode'],
    },
    lldb: adapter('lldb', 'lldb-dap', {
      'Rust: Cargo Program': { cargo: { args: ['build'] }, args: [] },
      'Rust: Cargo Tests': { cargo: { args: ['test', '--no-run'] }, args: [] },
    }),
    cppdbg: adapter('cppdbg', 'The C++ debugger', {}),
    gdb: adapter('gdb', 'gdb', { 'gdb: Executable': executable }),
  },
  tools: { ...tools, ...serverTools },
};
