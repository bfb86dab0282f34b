import { homedir } from 'node:os';
import { basename, dirname, extname, relative, sep } from 'node:path';
import { Failure } from '#shared/errors.ts';
import { noRootNamed, rootHolding, rootNamed } from '../files/roots.ts';
import { isOwnSetting } from '../process/environment.ts';
import { findTool } from '../tools/find.ts';
import type { Catalog } from './catalog.ts';
import type { Place } from './preset.ts';

/** Gives a variable's value, or `undefined` if there is no such variable. */
export type Lookup = (name: string) => Promise<string | undefined>;

/** Splits text so that the names of its variables are at the odd indexes. */
export function splitVariables(text: string): string[] {
  return text.split(/\$\{([^{}]*)\}/);
}

/** Every variable at any depth, keys included, with the way to the string that holds it. */
export function variablesIn(value: unknown, at: (string | number)[] = []): { name: string; at: (string | number)[] }[] {
  if (typeof value === 'string') return splitVariables(value).flatMap((name, index) => (index % 2 ? { name, at } : []));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) =>
    [key, item].flatMap((part) => variablesIn(part, [...at, Array.isArray(value) ? Number(key) : key])),
  );
}

export function unknownVariable(name: string): string {
  return `The variable \${${name}} is not known.`;
}

/** Fills in every `${name}` at any depth. Values go in as they are: one that holds `${…}` is not filled again. */
export async function substitute<T>(value: T, lookUp: Lookup): Promise<T> {
  if (typeof value === 'string') {
    const parts = splitVariables(value);
    for (let index = 1; index < parts.length; index += 2) {
      const name = parts[index] ?? '';
      const found = await lookUp(name);
      if (found === undefined) throw new Failure('bad-request', unknownVariable(name));
      parts[index] = found;
    }
    return parts.join('') as T;
  }
  if (typeof value !== 'object' || value === null || value instanceof RegExp) return value;
  const entries: [string, unknown][] = [];
  for (const [key, item] of Object.entries(value))
    entries.push([await substitute(key, lookUp), await substitute(item, lookUp)]);
  return (Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries)) as T;
}

const ofPlace = new Map<string, (place: Place) => string>([
  ['workspaceFolder', ({ root }) => root],
  ['workspaceFolderBasename', ({ root }) => basename(root)],
  ['workspaceRoot', ({ root }) => root],
  ['workspaceRootFolderName', ({ root }) => basename(root)],
  ['cwd', ({ root }) => root],
  ['execPath', () => process.execPath],
  ['userHome', () => homedir()],
  ['pathSeparator', () => sep],
  ['/', () => sep],
]);

const ofFile = new Map<string, (file: string, root: string, ownRoot: string) => string>([
  ['file', (file) => file],
  ['fileBasename', (file) => basename(file)],
  ['fileBasenameNoExtension', (file) => basename(file, extname(file))],
  ['fileDirname', (file) => dirname(file)],
  ['fileExtname', (file) => extname(file)],
  ['fileDirnameBasename', (file) => basename(dirname(file))],
  ['fileWorkspaceFolder', (_, __, ownRoot) => ownRoot],
  ['fileWorkspaceFolderBasename', (_, __, ownRoot) => basename(ownRoot)],
  ['relativeFileDirname', (file, root) => relative(root, dirname(file)) || '.'],
  ['relativeFile', (file, root) => relative(root, file)],
]);

/** Whether the variable's value is a path or a part of one. */
export function isPathVariable(name: string): boolean {
  return ofPlace.has(name) || ofFile.has(name) || /^(workspaceFolder|workspaceFolderBasename|tool):/.test(name);
}

export function needsFile(name: string): Failure {
  return new Failure('bad-request', `The variable \${${name}} needs a file of the workspace to be open in the editor.`);
}

/** The variables that every entry and launch configuration may use. */
export function variablesAt(place: Place, { tools }: Catalog): Lookup {
  const { roots = [{ name: basename(place.root), path: place.root }] } = place;
  return async (name) => {
    if (name.startsWith('env:')) return isOwnSetting(name.slice(4)) ? '' : (process.env[name.slice(4)] ?? '');
    if (name.startsWith('tool:')) {
      const tool = tools.get(name.slice(5));
      return tool && findTool(name.slice(5), tool, place);
    }
    const [, variable, rootName] = /^(workspaceFolder|workspaceFolderBasename):(.*)$/s.exec(name) ?? [];
    if (variable && rootName !== undefined) {
      const root = rootNamed(roots, rootName)?.path;
      if (!root) throw new Failure('bad-request', `${unknownVariable(name)} ${noRootNamed(roots, rootName)}`);
      return ofPlace.get(variable)?.({ ...place, root });
    }
    const fromFile = ofFile.get(name);
    if (!fromFile) return ofPlace.get(name)?.(place);
    if (!place.file) throw needsFile(name);
    return fromFile(place.file, place.root, rootHolding(roots, place.file)?.path ?? place.root);
  };
}
