// Checks all that `stillpoint record` was given, before anything runs.
import { constants } from 'node:fs';
import { access, readFile, realpath, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { BreakpointOf } from '#shared/debug/breakpoints.ts';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { explained } from '../files/explained.ts';
import { isInside } from '../files/roots.ts';
import type { Settings } from './settings.ts';

const USAGE = 'stillpoint record PROGRAM --out FILE [--break FILE:LINE]… [--config NAME] [--limit N] [-- ARGUMENT…]';

export interface RecordRequest {
  root: string;
  file: string | undefined;
  out: string;
  limit: number;
  /** Each has what the user typed as its id. */
  breakpoints: BreakpointOf<'source'>[];
}

const refusal = (message: string): Failure => new Failure('bad-request', message);

async function existingFile(path: string, what: string): Promise<string> {
  if (!(await explained(what, () => stat(path))).isFile()) throw refusal(`${what} is not a file.`);
  return realpath(path);
}

async function breakpointOf(given: string): Promise<BreakpointOf<'source'>> {
  const [, name, number] = /^(.+):([1-9]\d*)$/s.exec(given) ?? [];
  if (!name) throw refusal(`--break must be FILE:LINE, such as app.js:12, not "${given}".`);
  const path = await existingFile(name, `--break ${given}: ${name}`);
  const lines = (await explained(name, () => readFile(path, 'latin1'))).replace(/\r?\n$/, '').split(/\r\n?|\n/).length;
  if (Number(number) > lines) throw refusal(`--break ${given}: ${name} ends at line ${lines}.`);
  return { id: given, kind: 'source', enabled: true, path, line: Number(number) };
}

async function checkOut(out: string, inputs: (string | undefined)[]): Promise<void> {
  const found = await stat(out).catch(() => undefined);
  if (found ? !found.isFile() : /[\\/]$/.test(out)) throw refusal(`--out must name a file, which ${out} is not.`);
  const real = found ? await realpath(out) : resolve(out);
  if (inputs.includes(real)) throw refusal(`--out ${out} would overwrite a source of the program.`);
  const folder = dirname(real);
  await explained(`the folder of --out ${out}`, () => access(`${folder}/.`, constants.W_OK));
  if (found) await explained(`--out ${out}`, () => access(real, constants.W_OK));
}

export async function readRequest({ record }: Settings, [program, ...extra]: string[]): Promise<RecordRequest> {
  const { out, config, breaks, limit = `${limits.recordedStops}` } = record;
  if (program === undefined && config === undefined) throw refusal(`Name a program, or a configuration: ${USAGE}`);
  if (!out) throw refusal(`Name the file to write with --out: ${USAGE}`);
  if (extra.length > 0) throw refusal(`Put the program's arguments, such as "${extra[0]}", after --: ${USAGE}`);
  if (!/^[1-9]\d*$/.test(limit) || Number(limit) > limits.historyStops)
    throw refusal(`--limit must be a number from 1 to ${limits.historyStops}, not "${limit}".`);
  const file = program === undefined ? undefined : await existingFile(program, program);
  const breakpoints = await Promise.all([...new Set(breaks)].map(breakpointOf));
  await checkOut(out, [file, ...breakpoints.map(({ path }) => path)]);
  const here = await realpath('.');
  const root = file === undefined || config !== undefined || isInside(here, file) ? here : dirname(file);
  return { root, file, out, limit: Number(limit), breakpoints };
}
