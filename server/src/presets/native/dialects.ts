// Four extensions of VS Code describe the same native launch in four ways. Each is read into one `Target`.
import { z } from 'zod';
import type { Launch } from '#shared/presets.ts';
import {
  common,
  consoleKind,
  environment,
  flag,
  list,
  numeric,
  read,
  text,
  textValues,
  wholeNumber,
  wordsOf,
} from '../attributes.ts';

export type Debugger = 'lldb' | 'gdb';

const cargoSchema = z.object({
  args: list('Arguments for Cargo, such as ["build", "--bin=app"].'),
  env: environment.optional(),
  cwd: text('Where Cargo runs.'),
  filter: z.object({ name: z.string().optional(), kind: z.string().optional() }).optional(),
});
export type CargoBuild = z.infer<typeof cargoSchema>;

/** What to debug, in no debugger's terms. */
export interface Target {
  /** The debugger that the configuration was written for. */
  debugger: Debugger;
  program?: string | undefined;
  cargo?: CargoBuild | undefined;
  args: string[];
  cwd?: string | undefined;
  env: Record<string, string | null>;
  pid?: number | undefined;
  terminal: boolean;
  stopAt?: 'entry' | 'main' | undefined;
  /** Pairs of a folder in the executable and the folder here. */
  sourceMap: [string, string][];
  rust?: boolean | undefined;
  gdbPath?: string | undefined;
  /** For its own debugger, before the program starts. */
  commands: { text: string; ignoreFailures?: boolean | undefined }[];
  /** Further attributes that its own debugger's adapter reads. */
  rest: Record<string, unknown>;
}

const basics = {
  ...common,
  program: text('The executable, or a C, C++ or Rust file to build first.'),
};
const processId = numeric.optional().describe('The process to attach to.');
const folderMap = z.record(z.string(), z.string().nullable());
const lldbBasics = {
  ...basics,
  pid: processId,
  initCommands: list('LLDB commands to run first.'),
  preRunCommands: list('LLDB commands to run just before the program starts.'),
  exitCommands: list('LLDB commands to run when the program has ended.'),
  sourceMap: z
    .union([z.array(z.tuple([z.string(), z.string()])), folderMap])
    .optional()
    .describe('Maps folders in the executable to those here.'),
  sourceLanguages: list('With "rust" among them, Rust values are made readable.'),
};

export const schemas = {
  'lldb-dap': z.object({
    ...lldbBasics,
    env: z
      .union([environment, z.array(z.string())])
      .optional()
      .describe('Environment variables to add.'),
    runInTerminal: flag('Run the program in a terminal, where it can read standard input.'),
    console: consoleKind,
  }),
  lldb: z.object({
    ...lldbBasics,
    cargo: z
      .union([cargoSchema, z.array(z.string())])
      .optional()
      .describe('Has Cargo build the program.'),
    terminal: z.enum(['console', 'integrated', 'external']).optional().describe('Where the program runs.'),
    console: consoleKind,
  }),
  cppdbg: z.object({
    program: basics.program,
    args: common.args,
    cwd: common.cwd,
    env: common.env,
    environment: z
      .array(z.object({ name: z.string(), value: z.string() }))
      .optional()
      .describe('Environment variables to add.'),
    processId,
    stopAtEntry: flag('Pause at the start of main.'),
    MIMode: z.enum(['gdb', 'lldb']).optional().describe('The debugger to use.'),
    miDebuggerPath: text('The gdb to use.'),
    externalConsole: flag('Makes no difference: the program always has a terminal in the page.'),
    setupCommands: z
      .array(z.object({ text: z.string(), description: z.string().optional(), ignoreFailures: z.boolean().optional() }))
      .optional()
      .describe('Commands for the debugger, before the program starts.'),
    sourceFileMap: folderMap.optional().describe('Maps folders in the executable to those here.'),
  }),
  gdb: z.object({
    ...basics,
    target: text('Another name for "program".'),
    arguments: text("The program's arguments, as one line."),
    environment: common.env,
    processId,
    pid: processId,
    stopAtBeginningOfMainSubprogram: flag('Pause at the start of main.'),
    gdb: text('The gdb to use.'),
    initCommands: list('gdb commands to run before the program starts.'),
    console: consoleKind,
  }),
};

function pairsOf(map: [string, string][] | Record<string, string | null> = []): [string, string][] {
  return (Array.isArray(map) ? map : Object.entries(map)).filter((pair): pair is [string, string] => pair[1] !== null);
}

function pidOf(value: number | string | undefined): number | undefined {
  return value === undefined ? undefined : wholeNumber('for the process id', value);
}

function fromLldb(launch: Launch): Target {
  const codeLldb = launch.type === 'lldb';
  const all = read(schemas['lldb-dap'].extend(schemas.lldb.pick({ cargo: true, terminal: true }).shape), launch);
  const { program, cargo, args, cwd, env, pid, stopOnEntry, sourceMap, initCommands = [], ...more } = all;
  const { terminal = codeLldb ? 'integrated' : 'console', console, runInTerminal, sourceLanguages, ...rest } = more;
  const assignments = Array.isArray(env) ? env.map((one) => /^([^=]*)=?(.*)$/s.exec(one)?.slice(1) ?? []) : undefined;
  return {
    debugger: 'lldb',
    program,
    cargo: Array.isArray(cargo) ? { args: cargo } : cargo,
    args: wordsOf(args),
    cwd,
    env: textValues(assignments ? Object.fromEntries(assignments) : env),
    pid: pidOf(pid),
    terminal: runInTerminal ?? (console ? console !== 'internalConsole' : terminal !== 'console'),
    stopAt: stopOnEntry ? 'entry' : undefined,
    sourceMap: pairsOf(sourceMap),
    rust: sourceLanguages?.includes('rust'),
    commands: initCommands.map((text) => ({ text })),
    rest,
  };
}

function fromCppdbg(launch: Launch): Target {
  const all = read(schemas.cppdbg, launch);
  const listed = Object.fromEntries((all.environment ?? []).map(({ name, value }) => [name, value]));
  const mode = all.MIMode ?? (process.platform === 'darwin' ? 'lldb' : 'gdb');
  return {
    debugger: mode,
    program: all.program,
    args: wordsOf(all.args),
    cwd: all.cwd,
    env: { ...textValues(all.env), ...listed },
    pid: pidOf(all.processId),
    terminal: true,
    stopAt: all.stopAtEntry ? 'main' : undefined,
    sourceMap: pairsOf(all.sourceFileMap),
    gdbPath: all.miDebuggerPath,
    // A command with a dash is for the machine interface, which lldb-dap doesn't have.
    commands: (all.setupCommands ?? []).filter(({ text }) => mode === 'gdb' || !text.startsWith('-')),
    rest: {},
  };
}

function fromGdb(launch: Launch): Target {
  const { program, target, args, arguments: line, cwd, env, environment, ...more } = read(schemas.gdb, launch);
  const { pid, processId, stopOnEntry, stopAtBeginningOfMainSubprogram, gdb, initCommands = [], ...rest } = more;
  return {
    debugger: 'gdb',
    program: program ?? target,
    args: wordsOf(args ?? line),
    cwd,
    env: textValues({ ...env, ...environment }),
    pid: pidOf(pid ?? processId),
    terminal: rest.console !== 'internalConsole',
    stopAt: stopOnEntry || stopAtBeginningOfMainSubprogram ? 'main' : undefined,
    sourceMap: [],
    gdbPath: gdb,
    commands: initCommands.map((text) => ({ text })),
    rest,
  };
}

export function targetOf(launch: Launch): Target {
  if (launch.type === 'cppdbg') return fromCppdbg(launch);
  return launch.type === 'gdb' ? fromGdb(launch) : fromLldb(launch);
}
