import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { escapePattern } from '#shared/text/patterns.ts';
import { literalPattern } from '../../files/globs.ts';

export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** The file that a script's URL names, if it names one. */
export function pathOfUrl(url: string): string | undefined {
  if (isAbsolute(url)) return url;
  try {
    return fileURLToPath(url);
  } catch {
    return undefined;
  }
}

/** Matches every URL of a file. */
export function urlPattern(path: string): string {
  // In a URL a percent sign is always encoded. Else `a%20b.js` would be taken for `a b.js`.
  const inUrl = decodeURIComponent(pathToFileURL(path).pathname).split('%').map(literalPattern).join('%25');
  return `^(?:file://${inUrl}|${escapePattern(path)})(?:[?#].*)?$`;
}

/** Node knows files by their real paths, and the client by whatever links it came through. */
export class Paths {
  /** The client's name for a real file or folder. */
  readonly #names = new Map<string, string>();

  constructor(known: string[]) {
    for (const path of known) this.toReal(path);
  }

  /** Also remembers the link, so that the file's neighbours are reported through it too. */
  toReal(path: string): string {
    const real = realPath(path);
    let [from, to] = [real, resolve(path)];
    while (from !== to && realPath(dirname(to)) === dirname(from)) {
      if (dirname(from) === dirname(to)) break;
      [from, to] = [dirname(from), dirname(to)];
    }
    if (from !== to) this.#names.set(from, to);
    return real;
  }

  toClient(real: string): string {
    let best = '';
    for (const from of this.#names.keys()) {
      if (from.length > best.length && (real === from || real.startsWith(from + sep))) best = from;
    }
    return (this.#names.get(best) ?? '') + real.slice(best.length);
  }
}
