import { existsSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { unescape as decodePercents } from 'node:querystring';
import { escapePattern } from '#shared/text/patterns.ts';
import type { SourceOptions } from './options.ts';
import { pathOfUrl, realPath } from './paths.ts';

/** `*` stands for the part that is kept, and `?:*` for one that is dropped. */
const BUNDLER_URLS = {
  'webpack:///./~/*': 'node_modules/*',
  'webpack:////*': '/*',
  'webpack://@?:*/?:*/*': '*',
  'webpack://?:*/*': '*',
  'turbopack:///[project]/*': '*',
  'turbopack://[project]/*': '*',
  'meteor://💻app/*': '*',
};

/** The longest pattern is the most exact, and is tried first. */
function compile(overrides: Record<string, string>): [RegExp, string][] {
  const toPattern = (part: string): string => (part === '?:*' ? '.*?' : part === '*' ? '(.*)' : escapePattern(part));
  return Object.entries(overrides)
    .sort(([a], [b]) => b.length - a.length)
    .map(([from, to]) => {
      const parts = from.replaceAll('\\', '/').split(/(\?:\*|\*)/);
      // One without a star names a file or a folder.
      if (!parts.includes('*'))
        return [new RegExp(`^${parts.map(toPattern).join('')}((?:(?<=/)|/).*|)$`, 'i'), `${to}*`];
      return [new RegExp(`^${parts.map(toPattern).join('')}$`, 'i'), to];
    });
}

function rebase(path: string, from: string, to: string): string {
  const inside = path === from || path.startsWith(from.endsWith(sep) ? from : from + sep);
  return inside ? join(to, path.slice(from.length)) : path;
}

/** Finds the files here that the program and its source maps speak of. */
export class Origins {
  readonly #folder: string;
  readonly #overrides: [RegExp, string][];
  readonly #roots: { local: string; remote: string } | undefined;

  constructor({ folder, sourceMapPathOverrides = {}, localRoot = '', remoteRoot }: SourceOptions) {
    this.#folder = folder;
    this.#overrides = [...compile(sourceMapPathOverrides), ...compile(BUNDLER_URLS)];
    if (!remoteRoot) return;
    // In the form in which a URL from the other kind of system reads here.
    const remote = sep === '/' ? remoteRoot.replaceAll('\\', '/').replace(/^[a-z]:/i, '/$&') : remoteRoot;
    this.#roots = { local: realPath(resolve(folder, localRoot)), remote: resolve(remote) };
  }

  toLocal(path: string): string {
    return this.#roots ? rebase(path, this.#roots.remote, this.#roots.local) : path;
  }

  toRemote(path: string): string {
    return this.#roots ? rebase(path, this.#roots.local, this.#roots.remote) : path;
  }

  /** The file that a script's URL names, if it names one. */
  fileOf(url: string): string | undefined {
    const path = pathOfUrl(url);
    return path && this.toLocal(path);
  }

  /** Tools name a map or a source by a URL, a path or a percent-encoded path; the disk tells which. */
  find(name: string, folder = this.#folder): string {
    if (name.startsWith('file:')) return this.fileOf(name) ?? name;
    const locate = (path: string): string => resolve(folder, this.toLocal(path));
    const [literal, decoded] = [locate(name), locate(decodePercents(name))];
    return !existsSync(literal) && existsSync(decoded) ? decoded : literal;
  }

  /** The file of one of a map's sources. */
  findSource(name: string, folder?: string): string {
    for (const [pattern, replacement] of this.#overrides) {
      const kept = pattern.exec(name.replaceAll('\\', '/'))?.[1];
      if (kept === undefined) continue;
      // Loaders of webpack tell versions of one file apart by a query.
      const path = replacement.replace('*', () => kept.replace(/\?.*/, ''));
      return resolve(this.#folder, path);
    }
    return this.find(name, folder);
  }
}
