// What a JavaScript project's package.json files say, for the picker.
import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import which from 'which';
import { isRecord, JsoncFile } from '../config/jsonc.ts';
import type { Place } from '../presets/preset.ts';

const lockFiles = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn', 'bun.lock': 'bun' };

export interface Package {
  folder: string;
  scripts: Record<string, unknown>;
  /** The names of what it depends on, for development too. */
  dependencies: string[];
}

/** The installed package manager whose lock file is in one of the folders. */
export function packageManager(folders: string[]): string {
  const used = Object.entries(lockFiles).find(
    ([lock, program]) =>
      folders.some((folder) => existsSync(join(folder, lock))) && which.sync(program, { nothrow: true }),
  );
  return used?.[1] ?? 'npm';
}

/** The current file's folder and those above it, up to the workspace's root. */
export function foldersAbove({ root, file }: Pick<Place, 'root' | 'file'>): string[] {
  const names = file ? relative(root, dirname(file)).split(sep).filter(Boolean) : [];
  if (names[0] === '..') return [root];
  // A library's own package is not the user's.
  const own = names.includes('node_modules') ? names.slice(0, names.indexOf('node_modules')) : names;
  return [...own.map((_name, index) => join(root, ...own.slice(0, own.length - index))), root];
}

/** The packages that hold the current file, the nearest first. */
export function packagesAbove(place: Place): Promise<Package[]> {
  const folders = foldersAbove(place).filter((folder) => existsSync(join(folder, 'package.json')));
  return Promise.all(
    folders.map(async (folder) => {
      const file = await JsoncFile.read(join(folder, 'package.json'));
      const table = (name: string): Record<string, unknown> => {
        const value = file.value([name]);
        return isRecord(value) ? value : {};
      };
      const dependencies = Object.keys({ ...table('dependencies'), ...table('devDependencies') });
      return { folder, scripts: table('scripts'), dependencies };
    }),
  );
}

/** A path for a configuration. The root goes in as a variable, since its own name could be taken for one. */
export function inWorkspace(root: string, path: string): string {
  return ['${workspaceFolder}', relative(root, path)].filter(Boolean).join(sep);
}
