import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import which from 'which';
import { z } from 'zod';
import { Failure } from '#shared/errors.ts';
import { isInside } from '../files/roots.ts';
import { describeExit, runCommand } from '../process/child.ts';
import { MissingRuntime } from '../tools/find.ts';
import type { Place } from './preset.ts';
import { installCommand, shellWord } from './remedy.ts';

const PROBE_MS = 15_000;

// The working folder is taken off the search path first, since a project may have a `json.py` of its own.
const PROBE = `
import sys
sys.path = [entry for entry in sys.path if entry]
import importlib.util, json, os
def folder(name):
    spec = importlib.util.find_spec(name)
    return os.path.dirname(spec.origin) if spec and spec.origin else None
print(json.dumps({"executable": sys.executable, "version": sys.version.split()[0], "debugpy": folder("debugpy"), "bytecode": folder("bytecode")}))
`;

const interpreterSchema = z.object({
  executable: z.string(),
  version: z.string(),
  /** The folders of those packages, if it has them. */
  debugpy: z.string().nullable(),
  bytecode: z.string().nullable(),
});
export type Interpreter = z.infer<typeof interpreterSchema>;

/** One start asks about the same interpreter several times. Answers last no longer, so an install is seen at once. */
const answers = new WeakMap<Place, Map<string, Promise<Interpreter>>>();

async function ask(command: string, cwd: string): Promise<Interpreter> {
  const { stdout, stderr, ...exit } = await runCommand({ command, args: ['-c', PROBE], cwd }, PROBE_MS);
  try {
    return interpreterSchema.parse(JSON.parse(stdout.trim().split('\n').at(-1) ?? ''));
  } catch {
    throw new Failure('tool-failed', `${command} does not work as Python 3: it ${describeExit(exit)}.`, {
      detail: stderr,
    });
  }
}

export function probe(command: string, place: Place): Promise<Interpreter> {
  const known = answers.get(place) ?? new Map<string, Promise<Interpreter>>();
  const answer = known.get(command) ?? ask(command, place.root);
  answers.set(place, known.set(command, answer));
  return answer;
}

/** The nearest `.venv` or `venv`, from the file's folder up to the root. */
function projectEnvironment({ root, file }: Place): string | undefined {
  for (let folder = file && isInside(root, file) ? dirname(file) : root; ; folder = dirname(folder)) {
    const found = ['.venv', 'venv'].map((name) => join(folder, name)).find((at) => existsSync(join(at, 'pyvenv.cfg')));
    if (found || folder === root) return found;
  }
}

/** The interpreters on PATH, in its order. */
export async function systemInterpreters(): Promise<string[]> {
  const found = await Promise.all(['python3', 'python'].map((name) => which(name, { all: true, nothrow: true })));
  return found.flatMap((paths) => paths ?? []);
}

/** The interpreter that runs the user's program. */
export async function projectInterpreter(place: Place): Promise<string> {
  const environment = projectEnvironment(place);
  if (environment) {
    const python = join(environment, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
    if (existsSync(python)) return python;
    const remedy = `python3 -m venv --clear ${shellWord(environment)}`;
    throw new MissingRuntime('tool-missing', `The interpreter of the environment ${environment} is gone.`, { remedy });
  }
  const [first] = await systemInterpreters();
  if (first) return first;
  const remedy = installCommand({
    apt: 'python3',
    dnf: 'python3',
    pacman: 'python',
    brew: 'python',
    winget: 'Python.Python.3.13',
  });
  throw new MissingRuntime('tool-missing', 'Python was not found: there is no .venv or venv, and no python3 on PATH.', {
    remedy,
  });
}

/** Where the project's environment keeps its packages, found without running anything. */
export function sitePackages(place: Place): string | undefined {
  const environment = projectEnvironment(place);
  if (!environment) return undefined;
  const lib = join(environment, 'lib');
  const versioned = existsSync(lib) ? readdirSync(lib).map((name) => join(lib, name, 'site-packages')) : [];
  return [...versioned, join(environment, 'Lib/site-packages')].find((folder) => existsSync(folder));
}

/** An interpreter that has debugpy: the project's if it does, since any other can debug that one too. */
export async function debugpyInterpreter(place: Place): Promise<Interpreter & { debugpy: string }> {
  const project = await probe(await projectInterpreter(place), place);
  if (project.debugpy) return { ...project, debugpy: project.debugpy };
  for (const command of await systemInterpreters()) {
    const other = await probe(command, place).catch(() => undefined);
    if (other?.debugpy) return { ...other, debugpy: other.debugpy };
  }
  // A distribution's own Python refuses pip.
  const remedy = project.executable.startsWith('/usr/bin/')
    ? installCommand({ apt: 'python3-debugpy', dnf: 'python3-debugpy', pacman: 'python-debugpy' })
    : `${shellWord(project.executable)} -m pip install debugpy`;
  throw new Failure('tool-missing', `debugpy is not installed for ${project.executable}, nor for any Python on PATH.`, {
    remedy,
  });
}
