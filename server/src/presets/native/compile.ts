import { existsSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { Run } from '../../debug/job.ts';
import { runCommand } from '../../process/child.ts';
import { build, buildFolder, executableIn } from '../build.ts';
import type { Place } from '../preset.ts';
import { demand, locate, projectFolder, type Search } from '../programs.ts';
import { buildWithCargo, cargoBuildFor } from './cargo.ts';
import type { Target } from './dialects.ts';
import { cc, cxx, rustc } from './tools.ts';

const SYSROOT_MS = 15_000;

export const CPP_EXTENSIONS = ['.cpp', '.cc', '.cxx', '.c++'];

function compilerFor(file: string): { search: Search; flags: string[] } | undefined {
  const extension = extname(file).toLowerCase();
  const flags = ['-g', '-O0', '-pthread', '-lm'];
  if (extension === '.c') return { search: cc, flags };
  if (CPP_EXTENSIONS.includes(extension)) return { search: cxx, flags: ['-std=gnu++20', ...flags] };
  // A crate's name can't hold all that a file's can.
  const crate = `--crate-name=${basename(file, extension).replace(/\W/g, '_')}`;
  return extension === '.rs' ? { search: rustc, flags: ['-g', '--edition=2021', crate] } : undefined;
}

/** The target with an executable as its program, which is built first if it names a source file or Cargo. */
export async function built(target: Target, place: Place, run: Run): Promise<Target> {
  const file = target.program && resolve(place.root, target.program);
  if (file && !target.cargo && !target.pid && !existsSync(file))
    throw new Failure('not-found', `The program ${file} does not exist.`);
  const crate = file && projectFolder(dirname(file), 'Cargo.toml');
  const cargo = target.cargo ?? (crate && file.endsWith('.rs') ? await cargoBuildFor(file, crate, run) : undefined);
  if (cargo) {
    const { program, args } = await buildWithCargo(cargo, place, run);
    const cwd = target.cwd ?? resolve(place.root, cargo.cwd ?? '');
    return { ...target, program, args: [...args, ...target.args], cwd, rust: true };
  }
  const compiler = file && compilerFor(file);
  if (!compiler) return { ...target, program: file, rust: target.rust ?? Boolean(crate) };
  const program = executableIn(await buildFolder(place, file), basename(file, extname(file)));
  const args = [file, '-o', program, ...compiler.flags];
  await build(basename(file), { command: demand(compiler.search), args, cwd: dirname(file) }, run);
  return { ...target, program, rust: compiler.search === rustc };
}

/** The folder of the Rust toolchain's scripts for debuggers, without which a `Vec` or a `String` is a heap of pointers. */
export async function rustScripts(cwd: string): Promise<string | undefined> {
  const command = locate(rustc);
  if (!command) return undefined;
  const { stdout } = await runCommand({ command, args: ['--print', 'sysroot'], cwd }, SYSROOT_MS);
  const folder = resolve(stdout.trim(), 'lib/rustlib/etc');
  return existsSync(folder) ? folder : undefined;
}
