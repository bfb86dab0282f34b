import { cp, readFile, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import type { Breakpoint } from '#shared/debug/breakpoints.ts';
import { packageRoot } from '../installation.ts';
import { storing } from '../state/storing.ts';

/** The program that a first start shows. */
export const FIRST_EXAMPLE = 'javascript/checkout.js';
const FIRST_STATEMENT = 'total += ';

/** Makes a writable copy of the examples, and gives its folder. Files that are there already keep their edits. */
export async function copyExamples(stateDir: string): Promise<string> {
  const folder = join(stateDir, 'examples');
  await storing(folder, () => cp(join(packageRoot, 'examples'), folder, { recursive: true, force: false }));
  return realpath(folder);
}

/** A breakpoint that makes the first F5 show something. */
export async function firstBreakpoints(folder: string): Promise<Breakpoint[]> {
  const path = join(folder, FIRST_EXAMPLE);
  const line = (await readFile(path, 'utf8')).split('\n').findIndex((text) => text.includes(FIRST_STATEMENT)) + 1;
  return line > 0 ? [{ id: 'example', kind: 'source', path, line, enabled: true }] : [];
}
