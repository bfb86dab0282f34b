// Four extensions of VS Code describe the same native launch in four ways. Each is read into one `Target`.
import type { Launch } from '#shared/presets.ts';
import { read, textValues, wholeNumber, wordsOf } from '../attributes.ts';
import { type CargoBuild, schemas } from './schemas.ts';

export const REDIRECTIONS = ['<', '>', '2>'];

/** What to debug, in no debugger's terms. */
export interface Target {
  /** The debugger that the configuration was written for. */
  debugger: 'lldb' | 'gdb';
  program?: string | undefined;
  cargo?: CargoBuild | undefined;
  args: string[];
  cwd?: string | undefined;
  env: Record<string, string | null>;
  pid?: number | undefined;
  terminal: boolean;
  /** Files for standard input, output and error. */
  stdio: (string | null | undefined)[];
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

function pairsOf(map: [string, string][] | Record<string, string | null> = []): [string, string][] {
  return (Array.isArray(map) ? map : Object.entries(map)).filter((pair): pair is [string, string] => pair[1] !== null);
}

function pidOf(value: number | string | undefined): number | undefined {
  return value === undefined ? undefined : wholeNumber('for the process id', value);
}

/** Takes `< file`, `> file` and `2> file` out of arguments that were written for a shell. */
function argumentsOf(
  given: string | string[] | undefined,
  forShell = typeof given === 'string',
): Pick<Target, 'args' | 'stdio'> {
  const args = [...wordsOf(given)];
  const stdio = (forShell ? REDIRECTIONS : []).map((sign) =>
    args.includes(sign) ? args.splice(args.indexOf(sign), 2)[1] : undefined,
  );
  return { args, stdio };
}

function fromLldb(launch: Launch): Target {
  const codeLldb = launch.type === 'lldb';
  const all = read(
    schemas['lldb-dap'].extend(schemas.lldb.pick({ cargo: true, terminal: true, stdio: true }).shape),
    launch,
  );
  const { program, cargo, args, cwd, env, pid, stopOnEntry, sourceMap, stdio, initCommands = [], ...more } = all;
  const { terminal = codeLldb ? 'integrated' : 'console', console, runInTerminal, sourceLanguages, ...rest } = more;
  const assignments = Array.isArray(env) ? env.map((one) => /^([^=]*)=?(.*)$/s.exec(one)?.slice(1) ?? []) : undefined;
  return {
    debugger: 'lldb',
    program,
    cargo: Array.isArray(cargo) ? { args: cargo } : cargo,
    ...argumentsOf(args),
    ...(stdio && { stdio }),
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
    ...argumentsOf(all.args, true),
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
    ...argumentsOf(args ?? line),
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
