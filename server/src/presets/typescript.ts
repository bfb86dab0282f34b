// The two language servers for TypeScript and JavaScript.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { ServerEntry } from '#shared/presets.ts';
import { installedPath } from '../tools/find.ts';
import type { Tool } from './preset.ts';
import { demand, installedTool, locate, printedVersion, type Search, throughNode } from './programs.ts';

const packages = { 'typescript-language-server': '5.3.0', typescript: '5.9.3' };
const remedy = 'stillpoint tools install typescript-language-server';

const wrapper: Search = {
  name: 'typescript-language-server',
  programs: ['typescript-language-server'],
  variable: 'STILLPOINT_TYPESCRIPT_LANGUAGE_SERVER',
  remedy: () => remedy,
};

/** The tsserver that was installed with the server. Left to itself, the server would run the project's own. */
function tsserverFor(server: string): string {
  const folders = createRequire(realpathSync(server)).resolve.paths('typescript') ?? [];
  const beside = folders.map((folder) => join(folder, 'typescript/lib/tsserver.js')).find((path) => existsSync(path));
  if (beside) return beside;
  // A version manager's shim tells nothing of where its package is.
  const program = locate({ name: 'tsserver', programs: ['tsserver'] });
  const linked = program && join(dirname(realpathSync(program)), '../lib/tsserver.js');
  if (linked && existsSync(linked)) return linked;
  throw new Failure('tool-missing', `There is no TypeScript 5 or 6 beside ${server}.`, { remedy });
}

function wrapperVersion(path: string): Promise<string> {
  const { command = path, args } = throughNode({ command: path, args: ['--version'] });
  return printedVersion(command, args);
}

export const typescriptTools: Record<string, Tool> = {
  'typescript-language-server': {
    ...installedTool(wrapper, 'other server', wrapperVersion),
    install: { npm: packages, file: 'typescript-language-server/lib/cli.mjs' },
  },
  tsserver: {
    name: 'tsserver',
    find: async (place) => tsserverFor(installedPath(place, 'typescript-language-server') ?? demand(wrapper)),
  },
};

// A count of references would stand above nearly every declaration, so that lens is left to the user's settings.
const lenses = { implementationsCodeLens: { enabled: true } };

const native = {
  ...lenses,
  // Left on, the server would install type packages for whatever a file imports, merely because it was opened.
  disableAutomaticTypeAcquisition: true,
  tsserver: { automaticTypeAcquisition: { enabled: false } },
  inlayHints: { parameterNames: { enabled: 'literals' }, enumMemberValues: { enabled: true } },
};

const wrapped = {
  ...lenses,
  inlayHints: { includeInlayParameterNameHints: 'literals', includeInlayEnumMemberValueHints: true },
};

export const typescriptServers: Record<string, ServerEntry> = {
  typescript: {
    name: 'TypeScript',
    command: '${tool:tsc}',
    args: ['--lsp', '--stdio'],
    initializationOptions: { codeLensShowLocationsCommandName: 'editor.action.showReferences' },
    settings: { 'js/ts': native, typescript: native },
  },
  'typescript-language-server': {
    name: 'typescript-language-server',
    command: '${tool:typescript-language-server}',
    args: ['--stdio'],
    initializationOptions: { disableAutomaticTypingAcquisition: true, tsserver: { path: '${tool:tsserver}' } },
    settings: { typescript: wrapped, javascript: wrapped },
  },
};
