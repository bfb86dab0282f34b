// The four ways to fill a build's folder.
import { readdir, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { Failure } from '#shared/errors.ts';
import { demand } from '../presets/programs.ts';
import { installCommand, type SystemPackage } from '../presets/remedy.ts';
import type { Job } from './job.ts';
import type { Recipe } from './recipe.ts';

export interface Built {
  /** From the build's folder. */
  file: string;
  release: string;
}

type By<Way extends string> = Extract<Recipe, Record<Way, unknown>>;

const windows = process.platform === 'win32';

function program(name: string, programs: string[], names: SystemPackage, elsewhere: string[] = []): string {
  return demand({ name, programs, elsewhere: () => elsewhere, remedy: () => installCommand(names) });
}

async function withNpm({ npm, file, scripts }: By<'npm'>, job: Job): Promise<Built> {
  const command = program('npm', ['npm'], { apt: 'npm', dnf: 'npm', pacman: 'npm', brew: 'node' });
  await writeFile(join(job.folder, 'package.json'), JSON.stringify({ private: true, dependencies: npm }));
  // With a prefix, npm looks no further up for a project, whose .npmrc it would obey.
  const args = ['install', `--prefix=${job.folder}`, '--global=false', `--ignore-scripts=${!scripts}`];
  const quiet = ['--no-audit', '--no-fund', '--no-update-notifier', '--loglevel=http'];
  await job.run('Downloading with npm', { command, args: [...args, ...quiet] });
  return { file: join('node_modules', file), release: Object.values(npm)[0] ?? '' };
}

async function withPip({ pip, file, module }: By<'pip'>, job: Job): Promise<Built> {
  const names = { apt: 'python3-venv', dnf: 'python3', pacman: 'python', brew: 'python' };
  const command = program('Python', ['python3', 'python'], names);
  // These would make pip see packages, or put them, outside the environment.
  const env = { PYTHONPATH: null, PYTHONHOME: null, PIP_TARGET: null, PIP_PREFIX: null, PIP_ROOT: null };
  try {
    await job.run('Making a Python environment', { command, args: ['-m', 'venv', job.folder], env });
  } catch (error) {
    if (!(error instanceof Failure && /ensurepip|No module named venv/.test(error.problem.detail ?? ''))) throw error;
    throw new Failure('tool-missing', `${command} can't make environments.`, { remedy: installCommand(names) });
  }
  const bin = windows ? 'Scripts' : 'bin';
  const python = join(job.folder, bin, 'python');
  const pins = Object.entries(pip).map((pair) => pair.join('=='));
  const args = ['-m', 'pip', 'install', '--no-user', '--no-input', '--disable-pip-version-check', ...pins];
  await job.run('Downloading with pip', { command: python, args, env });
  const release = Object.values(pip)[0] ?? '';
  if (!module) return { file: join(bin, windows ? `${file}.exe` : file), release };
  const where = ['-c', 'import sysconfig; print(sysconfig.get_path("purelib"))'];
  const packages = await job.run('Finding the package', { command: python, args: where, env });
  return { file: join(relative(job.folder, packages), file), release };
}

async function withGo({ go, version }: By<'go'>, job: Job): Promise<Built> {
  const names = { apt: 'golang-go', dnf: 'golang', pacman: 'go', brew: 'go' };
  const command = program('Go', ['go'], names, ['/usr/local/go/bin/go']);
  const env = { GOBIN: job.folder, GO111MODULE: 'on', GOWORK: 'off', GOOS: null, GOARCH: null };
  await job.run('Building with Go', { command, args: ['install', '-v', `${go}@${version}`], env });
  // Go has rules of its own for the program's name.
  const [file = go] = await readdir(job.folder);
  return { file, release: version.replace(/^v/, '') };
}

async function withGit({ git, ref, build, file }: By<'git'>, job: Job, current?: string): Promise<Built | undefined> {
  const command = program('git', ['git'], { apt: 'git', dnf: 'git', pacman: 'git', brew: 'git' });
  const env = { GIT_TERMINAL_PROMPT: '0', GIT_DIR: null, GIT_WORK_TREE: null, GIT_INDEX_FILE: null };
  const run = (step: string, ...args: string[]): Promise<string> => job.run(step, { command, args, env });
  const partial = /^(\/|file:)/.test(git) ? [] : ['--filter=blob:none'];
  await run('Cloning', 'clone', '--no-checkout', '--origin=origin', ...partial, '--', git, '.');
  const resolve = (name: string): Promise<string> =>
    run('Finding the commit', 'rev-parse', '--verify', '--quiet', `${name}^{commit}`).catch(() => '');
  const commit = (ref && (await resolve(`origin/${ref}`))) || (await resolve(ref ?? 'HEAD'));
  if (!commit) throw new Failure('not-found', `The repository has no branch, tag or commit named "${ref ?? 'HEAD'}".`);
  const release = commit.slice(0, 12);
  if (release === current) return undefined;
  await run('Checking out', 'checkout', '--quiet', '--detach', commit);
  await run('Fetching submodules', 'submodule', 'update', '--init', '--recursive');
  const shell = windows ? ['cmd', '/c'] : ['/bin/sh', '-c'];
  const [builder, ...args] = typeof build === 'string' ? [...shell, build] : (build ?? []);
  if (builder !== undefined) await job.run('Building', { command: builder, args, env });
  return { file, release };
}

/** Gives `undefined` if the result would be `current`, the release that this same recipe has installed already. */
export async function build(recipe: Recipe, job: Job, current?: string): Promise<Built | undefined> {
  if ('git' in recipe) return withGit(recipe, job, current);
  if (current !== undefined) return undefined;
  if ('npm' in recipe) return withNpm(recipe, job);
  return 'pip' in recipe ? withPip(recipe, job) : withGo(recipe, job);
}
