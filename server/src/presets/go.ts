import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { devNull, homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { Failure } from '#shared/errors.ts';
import type { Launch, Reach } from '#shared/presets.ts';
import type { Run } from '../debug/job.ts';
import { findTool } from '../tools/find.ts';
import {
  attributesOf,
  common,
  consoleKind,
  flag,
  list,
  numeric,
  read,
  text,
  textValues,
  wholeNumber,
  wordsOf,
} from './attributes.ts';
import { build, buildFolder, executableIn } from './build.ts';
import { capture, record } from './go-history.ts';
import type { Adapter, Place, Preset, Tool } from './preset.ts';
import { demand, installedTool, printedVersion, projectFolder, type Search } from './programs.ts';
import { installCommand } from './remedy.ts';

const compiler: Search = {
  name: 'Go',
  programs: ['go'],
  elsewhere: () => ['/usr/local/go/bin/go'],
  remedy: () => installCommand({ apt: 'golang-go', dnf: 'golang', pacman: 'go', brew: 'go', winget: 'GoLang.Go' }),
};

/** Where `go install` puts a program, which is often not on PATH. */
function goBin(program: string): string[] {
  return [executableIn(process.env.GOBIN || join(process.env.GOPATH || join(homedir(), 'go'), 'bin'), program)];
}

const gopls: Search = {
  name: 'gopls',
  programs: ['gopls'],
  variable: 'STILLPOINT_GOPLS',
  elsewhere: () => goBin('gopls'),
  remedy: () => installCommand({ apt: 'gopls', dnf: 'gopls', pacman: 'gopls', brew: 'gopls' }),
};

const delve: Search = {
  name: 'Delve',
  programs: ['dlv'],
  elsewhere: () => goBin('dlv'),
  remedy: () => installCommand({ apt: 'delve', dnf: 'delve', pacman: 'delve', brew: 'delve' }),
};

const version = (path: string): Promise<string> => printedVersion(path, ['version']);

const dlv: Tool = {
  ...installedTool(delve, 'debug adapter', version),
  install: { go: 'github.com/go-delve/delve/cmd/dlv', version: 'v1.25.2' },
};

const schema = z.object({
  ...common,
  mode: z
    .enum(['auto', 'debug', 'test', 'exec', 'core', 'replay', 'local', 'remote'])
    .optional()
    .describe('What to debug. "auto" is "test" for a _test.go file and otherwise "debug".'),
  program: text('A Go file, the folder of a package, or in the mode "exec" an executable.'),
  buildFlags: z
    .union([z.array(z.string()), z.string()])
    .optional()
    .describe('Flags for the Go compiler.'),
  dlvFlags: list('Flags for Delve.'),
  console: consoleKind,
  processId: numeric.optional().describe('The process to attach to.'),
  host: text('Where a Delve that is already running listens.'),
  port: numeric.optional().describe('The port of a Delve that is already running.'),
  showGlobalVariables: flag("Show the package's variables."),
  hideSystemGoroutines: flag("Leave the runtime's own goroutines out of the call stack."),
  substitutePath: z
    .array(z.object({ from: z.string(), to: z.string() }))
    .optional()
    .describe('Maps folders here to those in the executable.'),
});

/** What to give the compiler: in a module the whole package, since a file seldom stands alone there. */
function sourcesOf(program: string, folder: string, testing: boolean): string[] {
  const source = program === folder ? '' : readFileSync(program, 'utf8');
  const inPackage = /^package (\w+)/m.exec(source)?.[1] ?? 'main';
  if (!testing && inPackage !== 'main') {
    const message = `${basename(program)} is in the package ${inPackage}, which is no program. Open a file of a main package, or a test.`;
    throw new Failure('unsupported', message);
  }
  if (/^\/\/go:build ignore\b/m.test(source)) return [program];
  if (projectFolder(folder, 'go.mod')) return ['.'];
  if (source && !testing) return [program];
  return readdirSync(folder)
    .filter((name) => name.endsWith('.go') && (testing || !name.endsWith('_test.go')))
    .map((name) => join(folder, name));
}

/** Delve could build by itself, but into the user's folder, with no progress and no way to stop it. */
async function prepare(configured: Launch, place: Place, run: Run): Promise<Launch> {
  const { buildFlags, ...launch } = read(schema, configured);
  if (launch.request === 'attach') {
    const processId = launch.processId ? wholeNumber('processId', launch.processId) : undefined;
    return { ...launch, processId, mode: launch.mode ?? (launch.port ? 'remote' : 'local') };
  }
  const env = textValues(launch.env);
  const program = resolve(place.root, launch.program ?? '');
  const { mode: asked = 'auto' } = launch;
  // With a folder as the program, it is the file in the editor that tells.
  const open = place.file && dirname(place.file) === program ? place.file : program;
  const mode = asked !== 'auto' ? asked : open.endsWith('_test.go') ? 'test' : 'debug';
  const ready = { ...launch, mode, env, args: wordsOf(launch.args) };
  if (launch.port) return { ...ready, buildFlags };
  if (mode !== 'debug' && mode !== 'test') return ready;

  if (!existsSync(program)) throw new Failure('not-found', `The program ${program} does not exist.`);
  const folder = statSync(program).isDirectory() ? program : dirname(program);
  const testing = mode === 'test';
  const output = executableIn(await buildFolder(place, program), basename(program, '.go') + (testing ? '.test' : ''));
  const args = [
    ...(testing ? ['test', '-c'] : ['build']),
    ...['-gcflags=all=-N -l', '-o', output, ...wordsOf(buildFlags)],
    ...sourcesOf(program, folder, testing),
  ];
  await build(basename(program), { command: demand(compiler), args, cwd: folder, env }, run);
  if (!existsSync(output)) throw new Failure('not-found', `There are no tests in ${folder}.`);
  return { ...ready, mode: 'exec', program: output, cwd: launch.cwd ?? folder };
}

/** The program shares Delve's standard streams, so it is Delve that goes into the terminal. */
async function reach(configured: Launch, { cwd, place }: Adapter): Promise<Reach> {
  const { host, port, console = 'internalConsole', dlvFlags = [] } = read(schema, configured);
  if (port) return { host, port: wholeNumber('port', port) };
  // Without a log, Delve would announce its port among the program's output.
  const args = ['dap', '--listen=127.0.0.1:${port}', `--log-dest=${devNull}`, ...dlvFlags];
  return {
    command: place ? await findTool('dlv', dlv, place) : demand(delve),
    args,
    cwd,
    terminal: console !== 'internalConsole',
  };
}

const template = { type: 'go', request: 'launch' } as const;

export const go: Preset = {
  name: 'Go',
  languages: {
    go: {
      name: 'Go',
      extensions: ['.go'],
      server: 'gopls',
      configurations: [{ ...template, name: '${fileBasename}', program: '${file}', console: 'integratedTerminal' }],
    },
  },
  servers: {
    gopls: {
      name: 'gopls',
      command: '${tool:gopls}',
      // Else a go.mod could have Go download modules, and another toolchain to run.
      env: { GOTOOLCHAIN: 'local', GOPROXY: 'off' },
      settings: {
        gopls: {
          semanticTokens: true,
          codelenses: { test: true },
          hints: { assignVariableTypes: true, constantValues: true, parameterNames: true, rangeVariableTypes: true },
        },
      },
    },
  },
  adapters: {
    go: {
      name: 'Delve',
      aliases: ['delve'],
      launchDefaults: { hideSystemGoroutines: true },
      attributes: attributesOf(schema),
      templates: [
        { ...template, name: 'Go: Package', mode: 'auto', program: '${fileDirname}' },
        { ...template, name: 'Go: Tests', mode: 'test', program: '${fileDirname}' },
        { ...template, name: 'Go: Attach to Delve', request: 'attach', mode: 'remote', host: '127.0.0.1', port: 2345 },
      ],
      prepare,
      reach,
      capture,
      record,
      sourcesLike: async (path, evaluate) => (path.endsWith('.go') ? (await evaluate('dlv sources')).split('\n') : []),
    },
  },
  tools: {
    go: installedTool(compiler, 'compiler', version),
    dlv,
    gopls: {
      ...installedTool(gopls, 'language server', version),
      install: { go: 'golang.org/x/tools/gopls', version: 'v0.20.0' },
    },
  },
};
