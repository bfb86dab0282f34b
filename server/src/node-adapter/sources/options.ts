import { Failure } from '#shared/errors.ts';

/** The options of `launch` and `attach` that say where sources are, and which of them are the user's. */
export interface SourceOptions {
  skipFiles: string[];
  outFiles: string[] | undefined;
  sourceMapPathOverrides: Record<string, string> | undefined;
  localRoot: string | undefined;
  remoteRoot: string | undefined;
  sourceMaps: boolean;
  /** What relative paths and globs start from. */
  folder: string;
}

export const SOURCE_OPTIONS = [
  'skipFiles',
  'outFiles',
  'sourceMapPathOverrides',
  'localRoot',
  'remoteRoot',
  'sourceMaps',
] as const;

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
const isFlag = (value: unknown): value is boolean => typeof value === 'boolean';
const isList = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);
const isTable = (value: unknown): value is Record<string, string> =>
  typeof value === 'object' &&
  !Array.isArray(value) &&
  Object.values(value ?? {}).every((item) => typeof item === 'string');

const stars = (pattern: string): number => pattern.replaceAll('?:*', '').split('*').length - 1;

/** Validates those of a configuration's options that concern sources. */
export function readSourceOptions(configuration: object = {}): SourceOptions {
  const refuse = (name: string, words: string): Failure =>
    new Failure('bad-request', `The option "${name}" must ${words}.`);
  const read = <T>(name: string, fits: (value: unknown) => value is T, words: string): T | undefined => {
    const value: unknown = Reflect.get(configuration, name) ?? undefined;
    if (value === undefined || fits(value)) return value;
    throw refuse(name, `be ${words}`);
  };
  const folder = ['__workspaceFolder', 'cwd'].map((name) => Reflect.get(configuration, name)).find(isText);
  const options = {
    skipFiles: read('skipFiles', isList, 'a list of globs') ?? [],
    outFiles: read('outFiles', isList, 'a list of globs'),
    sourceMapPathOverrides: read('sourceMapPathOverrides', isTable, 'an object whose values are paths'),
    localRoot: read('localRoot', isText, 'the path of a folder'),
    remoteRoot: read('remoteRoot', isText, 'the path of a folder'),
    sourceMaps: read('sourceMaps', isFlag, 'true or false') ?? true,
    folder: folder ?? process.cwd(),
  };
  for (const [from, to] of Object.entries(options.sourceMapPathOverrides ?? {})) {
    if (stars(from) > 1 || stars(to) > stars(from)) {
      throw refuse('sourceMapPathOverrides', `have one * at most in "${from}", and no more in its replacement`);
    }
  }
  return options;
}
