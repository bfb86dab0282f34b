import { z } from 'zod';
import type { LanguageEntry } from '#shared/presets.ts';
import { builtProgram, packageVersion } from '../installation.ts';
import { attributesOf, common, consoleKind, list, numeric, text } from './attributes.ts';
import { packagedTool } from './packaged.ts';
import type { Preset } from './preset.ts';

const schema = z.object({
  ...common,
  program: text('The JavaScript or TypeScript file to run.'),
  runtimeExecutable: text('The Node to run it with.'),
  runtimeArgs: list('Arguments for Node itself.'),
  console: consoleKind,
  address: text('The host to attach to.'),
  port: numeric.optional().describe('The port to attach to, which Node was given with --inspect.'),
  timeout: numeric.optional().describe('How many milliseconds to keep trying to attach.'),
});

const currentFile = { type: 'node', request: 'launch', program: '${file}', console: 'integratedTerminal' } as const;

function language(name: string, extensions: string[]): LanguageEntry {
  return {
    name,
    extensions,
    server: 'typescript',
    configurations: [{ ...currentFile, name: '${fileBasename}' }],
  };
}

// Left on, the server would install type packages for whatever a file imports, merely because it was opened.
const noDownloads = {
  disableAutomaticTypeAcquisition: true,
  tsserver: { automaticTypeAcquisition: { enabled: false } },
};

export const javascript: Preset = {
  name: 'JavaScript and TypeScript',
  languages: {
    javascript: language('JavaScript', ['.js', '.mjs', '.cjs']),
    javascriptreact: language('JavaScript JSX', ['.jsx']),
    typescript: language('TypeScript', ['.ts', '.mts', '.cts']),
    typescriptreact: language('TypeScript JSX', ['.tsx']),
  },
  servers: {
    typescript: {
      name: 'TypeScript',
      command: '${tool:tsc}',
      args: ['--lsp', '--stdio'],
      settings: { 'js/ts': noDownloads, typescript: noDownloads },
    },
  },
  adapters: {
    node: {
      name: 'Node adapter',
      command: '${tool:node}',
      args: ['${tool:node-adapter}'],
      aliases: ['pwa-node'],
      launchDefaults: { cwd: '${workspaceFolder}' },
      attributes: attributesOf(schema),
      templates: [
        { ...currentFile, name: 'Node: Current File' },
        { type: 'node', request: 'launch', name: 'Node: Program', program: '${workspaceFolder}/index.js', args: [] },
        { type: 'node', request: 'attach', name: 'Node: Attach', port: 9229 },
      ],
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
      find: async () => builtProgram('node-adapter'),
      version: async () => packageVersion(),
    },
    // The native binary itself: the package's own launcher would keep a Node process beside it.
    tsc: packagedTool(
      { name: 'TypeScript', role: 'language server' },
      ['typescript', `@typescript/typescript-${process.platform}-${process.arch}`],
      process.platform === 'win32' ? 'lib/tsc.exe' : 'lib/tsc',
    ),
  },
};
