import { z } from 'zod';
import { attributesOf, common, consoleKind, flag, list, numeric, text } from './attributes.ts';
import type { Preset } from './preset.ts';
import { installedTool, type Search, throughNode } from './programs.ts';

const server: Search = {
  name: 'js-debug',
  programs: ['js-debug-adapter', 'js-debug'],
  variable: 'STILLPOINT_JS_DEBUG',
};

const schema = z.object({
  ...common,
  program: text('The file to run.'),
  runtimeExecutable: text('What runs the program, if not Node.'),
  runtimeArgs: list('Arguments for the runtime.'),
  console: consoleKind,
  outFiles: list('Patterns for the generated files.'),
  skipFiles: list('Patterns for files to step through.'),
  sourceMaps: flag('Use source maps.'),
  autoAttachChildProcesses: flag('Debug child processes too.'),
  port: numeric.optional().describe('The port to attach to.'),
});

export const jsDebug: Preset = {
  name: 'js-debug (optional)',
  adapters: {
    'js-debug': {
      name: 'js-debug',
      command: '${tool:js-debug}',
      args: ['0', '127.0.0.1'],
      portPattern: 'listening at .*:(\\d+)',
      // Its own restart of a paused program hangs, at least in copies that lack its script for ending processes.
      capabilities: { supportsRestartRequest: false },
      launchDefaults: { cwd: '${workspaceFolder}' },
      attributes: attributesOf(schema),
      templates: [{ type: 'js-debug', request: 'launch', name: 'js-debug: Current File', program: '${file}' }],
      // Without the folder it finds no source maps of precompiled TypeScript.
      prepare: async (launch, { root }) => ({ __workspaceFolder: root, ...launch, type: 'pwa-node' }),
      reach: (_launch, entry) => throughNode(entry),
    },
  },
  tools: { 'js-debug': installedTool(server, 'debug adapter') },
};
