// Takes out of paths what they tell of this machine.
import { readdirSync, realpathSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { pathToFileURL } from 'node:url';
import { anyOf } from '#shared/recording/masking.ts';
import { packageRoot } from '../installation.ts';

export interface Places {
  roots: { name: string; path: string }[];
  stateDir: string;
}

/** Not within a word, an address or a relative path. A colour code or an escaped line end may come just before. */
const START = String.raw`(?:file://|(?<![\w./~…›-])|(?<=\[[\d;]{0,20}m|\\[nrt]|(?:^|\s)-[A-Za-z]))`;
const SEGMENT = String.raw`[^\s/\\'"\x60<>|:;,()[\]{}\x1b]+`;
const [DRIVE, SEPARATOR] = process.platform === 'win32' ? ['/?[A-Za-z]:', String.raw`(?:/|\\{1,2})`] : ['(?!)', '/'];
/** The same everywhere, so they tell nothing. */
const NEUTRAL = /^(dev|proc|sys)$/;

function orElse<T>(read: () => T, instead: T): T {
  try {
    return read();
  } catch {
    return instead;
  }
}

function spellings(folder: string): string[] {
  return [folder, orElse(() => realpathSync(folder), folder)].flatMap((path) => [
    path,
    JSON.stringify(path).slice(1, -1),
    path.replaceAll('\\', '/'),
    pathToFileURL(path).pathname,
  ]);
}

/**
 * Gives a function that rewrites the absolute paths in a text. Only what begins with one of this machine's top folders
 * counts as a path, so that `/api/users` stays as it is.
 */
export function pathScrubber({ roots, stateDir }: Places): (text: string) => string {
  const named: [folder: string, label: string][] = [
    [tmpdir(), '‹temp›'],
    [homedir(), '~'],
    [packageRoot, '‹stillpoint›'],
    [stateDir, '‹state›'],
    ...roots.map(({ path, name }): [string, string] => [path, roots.length > 1 ? name : '']),
  ];
  const labels = new Map(
    named
      .map(([folder, label]) => [folder.replace(/[\\/]$/, ''), label] as const)
      .filter(([folder]) => folder.length > 2)
      .flatMap(([folder, label]) => spellings(folder).map((spelling) => [spelling, label] as const)),
  );
  // A folder as long as these is no part of anything else, so it goes wherever it stands.
  const deep = [...labels.keys()].filter((folder) => folder.split(/[\\/]/).length > 2);
  const known = new RegExp(
    String.raw`(?:${START}(${anyOf(labels.keys())})|(${anyOf(deep)}))(?![\w-]|\.\w)(/|\\{1,2}(?![nrt]\b))?`,
    'g',
  );
  const tops = [...orElse(() => readdirSync('/'), []), 'home', 'Users'].filter((name) => !NEUTRAL.test(name));
  const other = new RegExp(`(?<!#! ?)${START}(?:/(?:${anyOf(tops)})|${DRIVE})((?:${SEPARATOR}${SEGMENT})+)`, 'g');
  return (text) => {
    if (!/[\\/]/.test(text)) return text;
    return text
      .replace(known, (_, folder: string | undefined, within: string, separator = '') => {
        const label = labels.get(folder ?? within);
        return label ? label + separator : separator ? '' : '.';
      })
      .replace(other, (whole, rest: string) => {
        const parts = rest
          .split(/[\\/]+/)
          .slice(/^(file:\/\/)?\/?([A-Za-z]:[\\/]+)?(home|Users)\b/.test(whole) ? 2 : 1);
        return ['…', ...parts.slice(-2)].join('/');
      });
  };
}
