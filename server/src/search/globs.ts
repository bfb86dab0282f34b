import { relative, sep } from 'node:path';
import type { SearchRequest } from '#shared/search/api.ts';
import { globPattern } from '../files/globs.ts';
import type { Workspace } from '../files/workspace.ts';

/** Splits at the commas that are outside braces. */
function globsOf(list: string): string[] {
  return (list.match(/(?:\{[^{}]*\}|[^,])+/g) ?? []).map((glob) => glob.trim()).filter(Boolean);
}

/** A glob names a file or a folder at any depth, unless it begins with `./` or `/`. */
function expressionOf(glob: string): RegExp {
  const anchored = /^\.?\/|^\.$/.test(glob);
  const bare = glob.replace(/^\.?\/|^\.$/, '').replace(/\/$/, '');
  return bare ? new RegExp(`${anchored ? '^' : '(?:^|/)'}${globPattern(bare)}(?:/|$)`, 's') : /^/;
}

/**
 * Tells which files a search is about. ripgrep's own globs would override `.gitignore`, and could not be applied to
 * unsaved text.
 */
export function fileFilter(workspace: Workspace, request: SearchRequest): (path: string) => boolean {
  const include = globsOf(request.include).map(expressionOf);
  const exclude = globsOf(request.exclude).map(expressionOf);
  return (path) => {
    const root = workspace.rootOf(path);
    if (!root) return false;
    const way = relative(root.path, path).replaceAll(sep, '/');
    const names = workspace.roots.length > 1 ? [way, `${root.name}/${way}`] : [way];
    const fits = (expression: RegExp): boolean => names.some((name) => expression.test(name));
    return (include.length === 0 || include.some(fits)) && !exclude.some(fits);
  };
}

/** Spares ripgrep the files that the filter is sure to refuse, in the common cases. */
export function narrowingArguments(request: SearchRequest): string[] {
  const anywhere = (list: string): string[] => globsOf(list).map((glob) => glob.replace(/^\*\*\//, ''));
  const include = anywhere(request.include);
  const byExtension = include.length > 0 && include.every((glob) => /^\*(\.\w+)+$/.test(glob));
  const names = anywhere(request.exclude).filter((glob) => /^\*?[\w.-]+(\/\*\*)?$/.test(glob));
  return [
    ...(byExtension ? [...include.map((glob) => `--type-add=wanted:${glob}`), '--type=wanted'] : []),
    ...names.map((glob) => `--glob=!${glob.replace(/\*\*$/, '')}`),
  ];
}
