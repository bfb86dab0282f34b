import { homedir } from 'node:os';
import { basename, dirname, extname, relative, sep } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { Catalog } from './catalog.ts';
import type { Place } from './preset.ts';

/** Gives a variable's value, or `undefined` if there is no such variable. */
export type Lookup = (name: string) => Promise<string | undefined>;

/** Fills in every `${name}` at any depth. Values go in as they are: one that holds `${…}` is not filled again. */
export async function substitute<T>(value: T, lookUp: Lookup): Promise<T> {
  if (typeof value === 'string') {
    // Splitting on a group leaves the names at the odd indexes.
    const parts = value.split(/\$\{([^{}]*)\}/);
    for (let index = 1; index < parts.length; index += 2) {
      const found = await lookUp(parts[index] ?? '');
      if (found === undefined) throw new Failure('bad-request', `The variable \${${parts[index]}} is not known.`);
      parts[index] = found;
    }
    return parts.join('') as T;
  }
  if (typeof value !== 'object' || value === null) return value;
  const entries: [string, unknown][] = [];
  for (const [key, item] of Object.entries(value)) entries.push([key, await substitute(item, lookUp)]);
  return (Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries)) as T;
}

const ofPlace = new Map<string, (place: Place) => string>([
  ['workspaceFolder', ({ root }) => root],
  ['workspaceFolderBasename', ({ root }) => basename(root)],
  ['userHome', () => homedir()],
  ['pathSeparator', () => sep],
  ['/', () => sep],
]);

const ofFile = new Map<string, (file: string, root: string) => string>([
  ['file', (file) => file],
  ['fileBasename', (file) => basename(file)],
  ['fileBasenameNoExtension', (file) => basename(file, extname(file))],
  ['fileDirname', (file) => dirname(file)],
  ['fileExtname', (file) => extname(file)],
  ['relativeFile', (file, root) => relative(root, file)],
]);

/** The variables that every entry and launch configuration may use. */
export function variablesAt(place: Place, { tools }: Catalog): Lookup {
  return async (name) => {
    if (name.startsWith('env:')) return name.startsWith('env:STILLPOINT_') ? '' : (process.env[name.slice(4)] ?? '');
    if (name.startsWith('tool:')) return tools.get(name.slice(5))?.find(place);
    const fromFile = ofFile.get(name);
    if (!fromFile) return ofPlace.get(name)?.(place);
    if (!place.file)
      throw new Failure('bad-request', `The variable \${${name}} needs a file to be open in the editor.`);
    return fromFile(place.file, place.root);
  };
}
