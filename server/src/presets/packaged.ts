import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Failure } from '#shared/errors.ts';
import { packageRoot, packageVersion } from '../installation.ts';
import type { Tool } from './preset.ts';

function folderOf(name: string, from: string): string {
  try {
    return dirname(createRequire(join(from, 'package.json')).resolve(`${name}/package.json`));
  } catch {
    const remedy = 'npm install --include=optional';
    throw new Failure('tool-missing', `The package ${name}, which comes with Stillpoint, is missing.`, { remedy });
  }
}

/** A tool that comes with Stillpoint: `file` in the last of a chain of packages, each a dependency of the one before. */
export function packagedTool(about: Pick<Tool, 'name' | 'role'>, chain: string[], file: string): Tool {
  const folder = (): string => chain.reduce((from, name) => folderOf(name, from), packageRoot);
  return { ...about, find: async () => join(folder(), file), version: async () => packageVersion(folder()) };
}
