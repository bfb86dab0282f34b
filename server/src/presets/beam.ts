// ElixirLS, and the two debuggers for Erlang's virtual machine.
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { attributesOf, common, flag, list, read, text } from './attributes.ts';
import type { Place, Preset, Tool } from './preset.ts';
import { installedTool, locate, projectFolder, type Search } from './programs.ts';

const languageServer: Search = {
  name: 'ElixirLS',
  programs: ['elixir-ls', 'language_server.sh'],
  variable: 'STILLPOINT_ELIXIR_LS',
  remedy: () => (process.platform === 'darwin' ? 'brew install elixir-ls' : 'mise use --global elixir-ls'),
};

const elixirLs: Search = {
  name: 'ElixirLS',
  programs: ['debug_adapter.sh', 'elixir-ls-debugger'],
  variable: 'STILLPOINT_ELIXIR_LS_DEBUGGER',
  // Packages often put only the language server on PATH, as a link into the release.
  elsewhere: () => {
    const server = locate(languageServer);
    return server ? [join(dirname(realpathSync(server)), 'debug_adapter.sh')] : [];
  },
};

const edb: Search = { name: 'edb', programs: ['edb'], variable: 'STILLPOINT_EDB' };

function project(marker: string): Tool {
  const find = async ({ root, file }: Place): Promise<string> =>
    projectFolder(file ? dirname(file) : root, marker) ?? root;
  return { name: `The folder of ${marker}`, find };
}

const mixSchema = z.object({
  task: text('The Mix task to run.'),
  taskArgs: list("The task's arguments."),
  projectDir: text('The folder of mix.exs.'),
  env: common.env,
  startApps: flag("Start the project's applications first."),
  requireFiles: list('Patterns for scripts to load, so that breakpoints work in them.'),
  excludeModules: list('Modules not to interpret.'),
  exitAfterTaskReturns: flag('End the session when the task returns.'),
});

const edbSchema = z.object({
  runInTerminal: z
    .looseObject({ cwd: z.string(), args: z.array(z.string()), env: common.env })
    .optional()
    .describe('The command that starts the node.'),
  config: z
    .looseObject({
      nameDomain: z.enum(['shortnames', 'longnames']).optional(),
      nodeInitCodeInEnvVar: text('The variable in which the node is given its start-up code.'),
      timeout: z.number().optional().describe('Seconds to wait for the node.'),
      node: text('The node to attach to, which must run with +D.'),
      cookie: text("The node's cookie."),
      cwd: text("The node's working folder."),
      stripSourcePrefix: text('What to take off the paths of sources.'),
    })
    .describe('How edb reaches the node.'),
});

const mix = { type: 'mix_task', request: 'launch' } as const;
const mixTest = {
  ...mix,
  name: 'Elixir: mix test',
  task: 'test',
  taskArgs: ['--trace'],
  startApps: true,
  requireFiles: ['test/**/test_helper.exs', 'test/**/*_test.exs'],
};

const rebarShell = (cwd: string) =>
  ({
    type: 'edb',
    request: 'launch',
    name: 'Erlang: rebar3 shell',
    runInTerminal: { cwd, args: ['rebar3', 'shell'] as string[] },
    config: { nameDomain: 'shortnames' },
  }) as const;

export const beam: Preset = {
  name: 'Elixir and Erlang',
  languages: {
    elixir: {
      name: 'Elixir',
      extensions: ['.ex'],
      server: 'elixir-ls',
      configurations: [{ ...mix, name: 'mix run', task: 'run' }, mixTest],
    },
    'elixir-script': {
      name: 'Elixir script',
      extensions: ['.exs'],
      grammar: 'elixir',
      server: 'elixir-ls',
      configurations: [{ ...mix, name: '${fileBasename}', task: 'run', taskArgs: ['${file}'] }, mixTest],
    },
    erlang: { name: 'Erlang', extensions: ['.erl'], configurations: [rebarShell('${tool:rebar-project}')] },
    heex: { name: 'HEEx', extensions: ['.heex'] },
  },
  servers: {
    'elixir-ls': {
      name: 'ElixirLS',
      command: '${tool:elixir-ls}',
      // The outermost one counts, so the applications of an umbrella share a server.
      rootMarkers: ['mix.exs'],
      settings: { elixirLS: { suggestSpecs: true, fetchDeps: false } },
    },
  },
  adapters: {
    mix_task: {
      name: 'ElixirLS',
      command: '${tool:elixir-ls-debugger}',
      launchDefaults: { projectDir: '${tool:mix-project}' },
      attributes: attributesOf(mixSchema),
      templates: [{ ...mix, name: 'Elixir: mix run', task: 'run', taskArgs: [] }, mixTest],
      // In the project's folder, asdf or mise picks that project's Elixir.
      reach: (launch, entry) => ({ ...entry, cwd: read(mixSchema, launch).projectDir ?? entry.cwd }),
    },
    edb: {
      name: 'edb',
      command: '${tool:edb}',
      args: ['dap'],
      aliases: ['erlang-edb'],
      attributes: attributesOf(edbSchema),
      templates: [
        rebarShell('${workspaceFolder}'),
        {
          type: 'edb',
          request: 'attach',
          name: 'Erlang: Attach',
          config: { node: 'app@localhost', cwd: '${workspaceFolder}' },
        },
      ],
    },
  },
  tools: {
    'elixir-ls': installedTool(languageServer, 'language server'),
    'elixir-ls-debugger': installedTool(elixirLs, 'debug adapter'),
    edb: installedTool(edb, 'debug adapter'),
    'mix-project': project('mix.exs'),
    'rebar-project': project('rebar.config'),
  },
};
