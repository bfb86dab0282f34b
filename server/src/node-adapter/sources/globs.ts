import { literalPattern } from './paths.ts';

const SEPARATOR = String.raw`[/\\]`;
const IN_NAME = String.raw`[^/\\]`;
const TOKENS = /\*\*\/|\*\*|[*?/]|\{[^{}]*\}|\[[!^]?[\w-]+\]|[^*?/{[]+|./gs;

function translate(token: string): string {
  if (token === '**/') return `(?:.*${SEPARATOR})?`;
  if (token === '**') return '.*';
  if (token === '*') return `${IN_NAME}*`;
  if (token === '?') return IN_NAME;
  if (token === '/') return SEPARATOR;
  if (/^\{.*,.*\}$/.test(token)) return `(?:${token.slice(1, -1).split(',').map(globPattern).join('|')})`;
  // Also as it is written, since folders such as `[id]` are common.
  if (/^\[.+\]$/.test(token) && isPattern(token)) return `(?:${token.replace('!', '^')}|${literalPattern(token)})`;
  return literalPattern(token);
}

function isPattern(text: string): boolean {
  try {
    return !!new RegExp(text);
  } catch {
    return false;
  }
}

/** A glob as a regular expression for both a path and the path of a URL, which is all that V8 can match against. */
export function globPattern(glob: string): string {
  return glob.replaceAll('\\', '/').replace(TOKENS, translate);
}

/** One expression for a list of globs, of which the last that matches decides; one with `!` decides against. */
export function listPattern(globs: string[], patternOf: (glob: string) => string): string {
  const joined = globs.reduce(
    (before, glob) =>
      glob.startsWith('!') ? `(?!${patternOf(glob.slice(1))}$)(?:${before})` : `${before}|${patternOf(glob)}$`,
    '(?!)',
  );
  return `^(?:${joined})`;
}
