// The attributes of each type of native configuration.
import { z } from 'zod';
import { common, consoleKind, environment, flag, list, numeric, text } from '../attributes.ts';

const cargoSchema = z.object({
  args: list('Arguments for Cargo, such as ["build", "--bin=app"].'),
  env: environment.optional(),
  cwd: text('Where Cargo runs.'),
  filter: z.object({ name: z.string().optional(), kind: z.string().optional() }).optional(),
});
export type CargoBuild = z.infer<typeof cargoSchema>;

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
    stdio: z.array(z.string().nullable()).optional().describe('Files for standard input, output and error.'),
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
