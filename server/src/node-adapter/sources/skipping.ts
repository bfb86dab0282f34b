import { isAbsolute } from 'node:path';
import { globPattern, listPattern, literalPattern } from '../../files/globs.ts';
import type { Origins } from './origins.ts';
import { realPath } from './paths.ts';

const INTERNALS = /^<node_internals>\/?/;
const DEFAULTS = ['<node_internals>/**', '**/node_modules/**'];
const PACKAGE = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+[/\\]/;
/** On Windows, a URL has a slash before the drive. */
const URL_START = '(?:file://(?:/(?=\\w:))?)?';

export function isInstalled(urlOrPath: string): boolean {
  return /^node:|[/\\]node_modules[/\\]/.test(urlOrPath);
}

/** Which code isn't the user's: steps pass through it, and its frames are folded. */
export class Skipping {
  readonly #origins: Origins;
  readonly #configured: string;
  #visited: string | undefined;
  #expression: RegExp;
  readonly #answers = new Map<string, boolean>();

  constructor(skipFiles: string[], origins: Origins) {
    this.#origins = origins;
    this.#configured = listPattern([...DEFAULTS, ...skipFiles], (glob) => this.#patternOf(glob));
    this.#expression = new RegExp(this.#configured);
  }

  /** For V8, which matches it against the URLs of scripts. */
  get pattern(): string {
    return this.#expression.source;
  }

  has(urlOrPath: string): boolean {
    const answer = this.#answers.get(urlOrPath) ?? this.#expression.test(urlOrPath);
    this.#answers.set(urlOrPath, answer);
    return answer;
  }

  /** Counts a skipped file, with the rest of its package, as the user's until the next call. Says if that is news. */
  visit(path: string | undefined): boolean {
    const visited = path && (PACKAGE.exec(path)?.[0] ?? path);
    if (visited === this.#visited) return false;
    this.#visited = visited;
    const within = visited && this.#hereOrThere(visited, (it) => literalPattern(it).replaceAll('\\\\', '[/\\\\]'));
    this.#expression = new RegExp(`${within ? `^(?!${within}(?!.*node_modules))` : ''}${this.#configured}`);
    this.#answers.clear();
    return true;
  }

  #patternOf(glob: string): string {
    // Node's modules are named without their extension.
    if (INTERNALS.test(glob)) return `node:${globPattern(glob.replace(INTERNALS, '').replace(/\.js$/, '') || '**')}`;
    if (!isAbsolute(glob)) return `(?!node:)${globPattern(glob.replace(/^(\.\/|\*\*\/)?/, '**/'))}(?:[?#].*)?`;
    const real = glob.replace(/^[^*?{]*(?=[/\\])/, (folder) => folder && realPath(folder));
    return `${this.#hereOrThere(real, globPattern)}(?:[?#].*)?`;
  }

  #hereOrThere(path: string, toPattern: (path: string) => string): string {
    return `${URL_START}(?:${[...new Set([path, this.#origins.toRemote(path)])].map(toPattern).join('|')})`;
  }
}
