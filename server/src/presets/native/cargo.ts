import { basename, join, resolve } from 'node:path';
import { z } from 'zod';
import { Failure } from '#shared/errors.ts';
import { validate } from '#shared/validate.ts';
import type { Run } from '../../debug/job.ts';
import { textValues } from '../attributes.ts';
import { build, buildFolder } from '../build.ts';
import type { Place } from '../preset.ts';
import { demand } from '../programs.ts';
import type { CargoBuild } from './schemas.ts';
import { cargo } from './tools.ts';

const targetSchema = z.object({ name: z.string(), kind: z.array(z.string()), src_path: z.string() });
const artifactSchema = z.object({
  target: targetSchema,
  executable: z.string(),
  profile: z.object({ test: z.boolean() }),
});
const metadataSchema = z.object({
  packages: z.array(
    z.object({ manifest_path: z.string(), default_run: z.string().nullish(), targets: z.array(targetSchema) }),
  ),
});

function jsonLines(output: string): unknown[] {
  return output.split('\n').flatMap((line) => {
    try {
      return [JSON.parse(line)];
    } catch {
      // A procedural macro may print.
      return [];
    }
  });
}

/** The build that runs a file: of the target that it is the root of, else the package's program, else its tests. */
export async function cargoBuildFor(file: string, cwd: string, run: Run): Promise<CargoBuild> {
  const args = ['metadata', '--no-deps', '--format-version=1'];
  const [metadata] = jsonLines(await build(basename(cwd), { command: demand(cargo), args, cwd }, run));
  const { packages } = validate(metadataSchema, metadata, "Cargo's description of the project");
  const { targets = [], default_run } = packages.find((one) => one.manifest_path === join(cwd, 'Cargo.toml')) ?? {};
  const programs = targets.filter(({ kind }) => kind.includes('bin'));
  const target =
    targets.find(({ src_path }) => src_path === file) ??
    programs.find(({ name }) => name === default_run) ??
    programs.find(({ src_path }) => src_path === join(cwd, 'src/main.rs')) ??
    programs[0];
  const kind = target?.kind.find((one) => ['bin', 'example', 'test', 'bench'].includes(one));
  if (!target || !kind) return { cwd, args: ['test', '--lib'] };
  return { cwd, args: ['build', `--${kind}=${target.name}`], filter: { name: target.name, kind } };
}

/** Builds, and gives the executable with the arguments that followed `--`. */
export async function buildWithCargo(
  { args: all = ['build'], env, cwd = '.', filter = {} }: CargoBuild,
  place: Place,
  run: Run,
): Promise<{ program: string; args: string[] }> {
  const folder = resolve(place.root, cwd);
  const end = all.includes('--') ? all.indexOf('--') : all.length;
  const args = all.slice(0, end).map((word, index) => (index === 0 && word === 'run' ? 'build' : word));
  const testing = args[0] === 'test' || args[0] === 'bench';
  if (testing && !args.includes('--no-run')) args.push('--no-run');
  const command = {
    command: demand(cargo),
    args: [...args, '--message-format=json-render-diagnostics'],
    cwd: folder,
    env: { CARGO_TARGET_DIR: await buildFolder(place, folder), ...textValues(env) },
  };
  const built = jsonLines(await build(basename(folder), command, run))
    .flatMap((message) => artifactSchema.safeParse(message).data ?? [])
    .filter(({ profile }) => !testing || profile.test)
    .filter(({ target: { name } }) => name.replaceAll('-', '_') === (filter.name ?? name).replaceAll('-', '_'))
    .filter(({ target: { kind } }) => !filter.kind || kind.includes(filter.kind));
  const [only, another] = built;
  if (!only) throw new Failure('not-found', `cargo ${args.join(' ')} built no executable that fits the configuration.`);
  if (another) {
    const names = built.map(({ target }) => `${target.name} (${target.kind})`).join(', ');
    throw new Failure('bad-request', `Cargo built several executables: ${names}. Choose one with "cargo.filter".`);
  }
  return { program: only.executable, args: all.slice(end + 1) };
}
