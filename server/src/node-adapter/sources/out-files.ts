import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { globPattern, listPattern } from '../../files/globs.ts';
import type { SourceOptions } from './options.ts';
import { Origins } from './origins.ts';
import { realPath } from './paths.ts';
import { SourceMap } from './source-map.ts';

const JAVASCRIPT = /\.[cm]?js$/;
const stem = (path: string): string => basename(path).replace(/\.\w+$/, '');

function scriptsUnder(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return ['node_modules', '.git'].includes(entry.name) ? [] : scriptsUnder(path);
      return JAVASCRIPT.test(entry.name) ? [path] : [];
    });
  } catch {
    return [];
  }
}

function mapOf(file: string, origins: Origins): SourceMap | undefined {
  try {
    const url = [...readFileSync(file, 'utf8').matchAll(/^\/\/[#@] sourceMappingURL=(.+)/gm)].at(-1)?.[1];
    return url ? SourceMap.load(url.trim(), file, origins) : undefined;
  } catch {
    return undefined;
  }
}

/** The file among `outFiles` that was built from a program's source, if there is one. JavaScript runs as it is. */
export function builtFileOf(program: string, options: SourceOptions): string | undefined {
  const { outFiles, sourceMaps, folder } = options;
  if (!outFiles || !sourceMaps || JAVASCRIPT.test(program)) return undefined;
  const absolute = (glob: string): string => (glob.startsWith('**') ? join(folder, glob) : resolve(folder, glob));
  const wanted = new RegExp(listPattern(outFiles, (glob) => globPattern(absolute(glob))));
  const roots = outFiles
    .filter((glob) => !glob.startsWith('!'))
    .map((glob) => /^[^*?{]*[/\\]/.exec(absolute(glob))?.[0] ?? folder);
  const files = [...new Set(roots.flatMap(scriptsUnder))].filter((file) => wanted.test(file));
  // A bundle for another entry may hold the program too, so its namesake comes first.
  const namesakes = files.filter((file) => stem(file) === stem(program));
  const [origins, source] = [new Origins(options), realPath(program)];
  return [...new Set([...namesakes, ...files])].find((file) => mapOf(file, origins)?.has(source));
}
