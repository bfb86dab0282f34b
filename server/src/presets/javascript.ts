import type { LanguageEntry } from '#shared/presets.ts';
import { builtProgram, packageVersion } from '../installation.ts';
import { packagedTool } from './packaged.ts';
import type { Preset } from './preset.ts';

function language(name: string, extensions: string[]): LanguageEntry {
  return {
    name,
    extensions,
    server: 'typescript',
    configurations: [{ type: 'node', request: 'launch', name: '${fileBasename}', program: '${file}' }],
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
      launchDefaults: { cwd: '${workspaceFolder}' },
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
