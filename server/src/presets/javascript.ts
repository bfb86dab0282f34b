import { z } from 'zod';
import { Failure } from '#shared/errors.ts';
import type { LanguageEntry, Launch } from '#shared/presets.ts';
import { nodeAdapter, packageVersion } from '../installation.ts';
import { withoutCertificates } from '../node-adapter/certificates.ts';
import { ticketIn } from '../node-adapter/children/tree.ts';
import { attributesOf, common, consoleKind, flag, list, numeric, read, text } from './attributes.ts';
import { packagedTool } from './packaged.ts';
import type { Preset } from './preset.ts';
import { typescriptServers, typescriptTools } from './typescript.ts';

const schema = z.object({
  ...common,
  program: text('The JavaScript or TypeScript file to run.'),
  runtimeExecutable: text('What to start: a Node, or a command that starts one, such as npm or nodemon.'),
  runtimeArgs: list('Arguments for the runtime.'),
  console: consoleKind,
  address: text('The host to attach to.'),
  port: numeric.optional().describe('The port to attach to, which Node was given with --inspect.'),
  timeout: numeric.optional().describe('How many milliseconds to keep trying to attach.'),
  processId: numeric.optional().describe('The Node process to attach to, such as ${command:pickProcess}.'),
  continueOnAttach: flag('Let a program that was started with --inspect-brk run, and not stop at its first line.'),
  command: text('For the type "node-terminal": a command line, whose Node processes are debugged.'),
  autoAttachChildProcesses: flag('Debug child processes and worker threads too. On by default.'),
  restart: z
    .union([z.boolean(), z.object({ delay: z.number().optional(), maxAttempts: z.number().optional() })])
    .optional()
    .describe('Launch again when the program fails, or attach again when it comes back.'),
  skipFiles: list('Patterns for files to step through.'),
  outFiles: list('Patterns for the generated files.'),
  sourceMaps: flag('Use source maps. On by default.'),
  sourceMapPathOverrides: z.record(z.string(), z.string()).optional().describe('Where the sources that maps name are.'),
  localRoot: text("The folder here that holds the program's files."),
  remoteRoot: text('The same folder, where the program runs.'),
});

/** In VS Code, `node-terminal` is the editor's doing and not the adapter's. A shell as the runtime does the same. */
function withShell(launch: Launch): Launch {
  if (launch.type !== 'node-terminal') return launch;
  const { command, ...rest } = read(schema.pick({ command: true }), launch);
  if (!command) throw new Failure('bad-request', `The configuration "${launch.name}" needs a "command".`);
  const [runtimeExecutable, option] = process.platform === 'win32' ? ['cmd', '/c'] : ['/bin/sh', '-c'];
  return { ...rest, runtimeExecutable, runtimeArgs: [option, command], console: 'integratedTerminal' };
}

const currentFile = { type: 'node', request: 'launch', program: '${file}', console: 'integratedTerminal' } as const;

function language(name: string, extensions: string[]): LanguageEntry {
  return {
    name,
    extensions,
    server: 'typescript',
    configurations: [{ ...currentFile, name: '${fileBasename}' }],
  };
}

export const javascript: Preset = {
  name: 'JavaScript and TypeScript',
  languages: {
    javascript: language('JavaScript', ['.js', '.mjs', '.cjs']),
    javascriptreact: language('JavaScript JSX', ['.jsx']),
    typescript: language('TypeScript', ['.ts', '.mts', '.cts']),
    typescriptreact: language('TypeScript JSX', ['.tsx']),
  },
  servers: typescriptServers,
  adapters: {
    node: {
      name: 'Node adapter',
      command: '${tool:node}',
      args: ['${tool:node-adapter}'],
      aliases: ['pwa-node', 'node-terminal'],
      launchDefaults: { cwd: '${workspaceFolder}' },
      attributes: attributesOf(schema),
      templates: [
        { ...currentFile, name: 'Node: Current File' },
        { type: 'node', request: 'launch', name: 'Node: Program', program: '${workspaceFolder}/index.js', args: [] },
        { type: 'node', request: 'attach', name: 'Node: Attach', port: 9229 },
        { type: 'node', request: 'attach', name: 'Node: Attach to Process', processId: '${command:pickProcess}' },
        {
          type: 'node',
          request: 'launch',
          name: 'Node: npm Script',
          runtimeExecutable: 'npm',
          runtimeArgs: ['run', 'dev'],
        },
      ],
      capture: {
        skip: {
          // The views of a Buffer's `buffer` are of Node's pool, which holds other Buffers' bytes too.
          name: /^\[\[(Prototype|PrivateMethods|\w+Array)\]\]$/,
          type: /^(function|Module|global|process|console|Timeout|Immediate|Socket|Server|(Read|Write)Stream)$/,
          // A CommonJS module is a plain object, known only by being full of functions.
          value: /^\[CommonJS module\]$|^(?:<ref \*1> )?\{(?:[^[]*\[(?:Function|AsyncFunction|class|Getter)\b){6}/,
        },
        bulk: true,
      },
      record: { move: 'continue', trace: (adapter, on) => adapter.exchange('stillpoint/trace', { on }) },
      prepare: async (launch, { root }) => ({ __workspaceFolder: root, ...withShell(launch) }),
      // A child's session is served by the adapter that has the child, so it costs no process.
      reach: (launch, entry) => {
        const ticket = ticketIn(launch);
        return ticket ? { port: ticket.port } : { ...entry, env: withoutCertificates(entry.env) };
      },
    },
  },
  tools: {
    node: {
      name: 'Node.js',
      role: 'runtime',
      find: async () => process.execPath,
      version: async () => process.versions.node,
    },
    tsx: packagedTool({ name: 'tsx', role: 'TypeScript loader' }, ['tsx'], 'dist/cli.mjs'),
    'node-adapter': {
      name: 'Node adapter',
      role: 'debug adapter',
      find: async () => nodeAdapter,
      version: async () => packageVersion(),
    },
    // The native binary itself: the package's own launcher would keep a Node process beside it.
    tsc: packagedTool(
      { name: 'TypeScript', role: 'language server' },
      ['typescript', `@typescript/typescript-${process.platform}-${process.arch}`],
      process.platform === 'win32' ? 'lib/tsc.exe' : 'lib/tsc',
    ),
    ...typescriptTools,
  },
};
