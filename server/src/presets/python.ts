import { createHash } from 'node:crypto';
import { mkdir, symlink } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { systemCode } from '#shared/errors.ts';
import type { Launch } from '#shared/presets.ts';
import { isInside } from '../files/roots.ts';
import { packageRoot } from '../installation.ts';
import { runCommand } from '../process/child.ts';
import { storing } from '../state/storing.ts';
import { findTool } from '../tools/find.ts';
import { attributesOf } from './attributes.ts';
import { packagedTool } from './packaged.ts';
import type { Place, Preset, Tool } from './preset.ts';
import { capture, record } from './python-history.ts';
import {
  debugpyInterpreter,
  probe,
  projectInterpreter,
  sitePackages,
  systemInterpreters,
} from './python-interpreters.ts';
import {
  debugpyAttach,
  debugpySchema,
  debugpyWaitingForServer,
  forDebugpy,
  reachDebugpy,
  variablePresentation,
} from './python-launch.ts';

/** An interpreter that has debugpy. It runs the adapter, and the project's own runs the program. */
const debugpy: Tool = {
  name: 'debugpy',
  role: 'debug adapter',
  find: async (place) => (await debugpyInterpreter(place)).executable,
  install: { pip: { debugpy: '1.8.17' }, file: 'python' },
  version: async (command) => {
    const args = ['-c', 'import debugpy; print(debugpy.__version__)'];
    return (await runCommand({ command, args, cwd: packageRoot }, 15_000)).stdout.trim();
  },
};

/**
 * Debian's debugpy needs the package `bytecode` beside it, which a virtual environment can't see. Lend the program
 * that one package, and not the rest of the system's.
 */
async function lendBytecode(launch: Launch, place: Place): Promise<Launch> {
  if (launch.request !== 'launch' || typeof launch.python !== 'string') return launch;
  const adapter = await findTool('debugpy', debugpy, place);
  const [{ bytecode }, own] = await Promise.all([probe(adapter, place), probe(launch.python, place)]);
  if (!bytecode || own.bytecode || own.debugpy) return launch;
  const folder = join(place.stateDir, 'python', createHash('sha256').update(bytecode).digest('hex').slice(0, 16));
  await storing(folder, () => mkdir(folder, { recursive: true }));
  await symlink(bytecode, join(folder, 'bytecode')).catch((error: unknown) => {
    if (systemCode(error) !== 'EEXIST') throw error;
  });
  const env: Record<string, unknown> = { ...(launch.env as object) };
  const PYTHONPATH = [env.PYTHONPATH ?? process.env.PYTHONPATH, folder].filter(Boolean).join(delimiter);
  return { ...launch, env: { ...env, PYTHONPATH } };
}

const inTerminal = { type: 'debugpy', request: 'launch', console: 'integratedTerminal' } as const;
const pytest = { ...inTerminal, module: 'pytest', args: ['${file}'] };

export const python: Preset = {
  name: 'Python',
  languages: {
    python: {
      name: 'Python',
      extensions: ['.py', '.pyi', '.pyw'],
      server: 'basedpyright',
      configurations: [
        { ...inTerminal, name: '${fileBasename}', program: '${file}' },
        { ...pytest, name: 'Current File with pytest' },
      ],
    },
  },
  servers: {
    basedpyright: {
      name: 'basedpyright',
      command: '${tool:node}',
      args: ['${tool:basedpyright}', '--stdio'],
      settings: {
        // The server runs its interpreter, and opening a folder must run nothing from it. So it gets the system's,
        // and reads the project's environment as plain files.
        python: { pythonPath: '${tool:system-python}' },
        // Its own default reports every missing annotation.
        basedpyright: { analysis: { typeCheckingMode: 'standard', extraPaths: ['${tool:site-packages}'] } },
      },
    },
  },
  adapters: {
    debugpy: {
      name: 'debugpy',
      command: '${tool:debugpy}',
      args: ['-m', 'debugpy.adapter'],
      // In the project, a `queue.py` or `random.py` of the user's would be imported in place of Python's own.
      cwd: packageRoot,
      aliases: ['python'],
      launchDefaults: {
        python: '${tool:python}',
        cwd: '${workspaceFolder}',
        console: 'internalConsole',
        variablePresentation,
      },
      attributes: attributesOf(debugpySchema),
      templates: [
        { ...inTerminal, name: 'Python: Current File', program: '${file}' },
        { ...inTerminal, name: 'Python: Module', module: 'app' },
        { ...pytest, name: 'Python: pytest' },
        { type: 'debugpy', request: 'attach', name: 'Python: Attach', connect: { host: '127.0.0.1', port: 5678 } },
      ],
      prepare: (launch, place) => lendBytecode(forDebugpy(launch), place),
      reach: reachDebugpy,
      capture,
      record,
      events: { debugpyAttach, debugpyWaitingForServer },
    },
  },
  tools: {
    python: {
      name: 'Python',
      role: 'runtime',
      find: projectInterpreter,
      version: async (path, place) => (await probe(path, place)).version,
    },
    debugpy,
    basedpyright: packagedTool(
      { name: 'basedpyright', role: 'language server' },
      ['basedpyright'],
      'langserver.index.js',
    ),
    'system-python': {
      name: 'Python',
      find: async ({ root }) =>
        (await systemInterpreters()).find((path) => !isInside(root, path)) ?? '/usr/bin/python3',
    },
    'site-packages': { name: 'Python packages', find: async (place) => sitePackages(place) ?? place.root },
  },
};
