import { Failure } from '#shared/errors.ts';
import { escapePattern } from '#shared/text/patterns.ts';

const SEPARATOR = String.raw`[/\\]`;
const IN_NAME = String.raw`[^/\\]`;
const TOKENS = /\/\*\*$|\*\*\/|\*\*|[*?/]|\[[!^]?[^\]/!^][^\]/]*\]|[^*?/[]+|./gs;

/** What each wildcard takes any number of. */
const STEPS = new Map([
  ['**/', `${IN_NAME}*${SEPARATOR}`],
  ['**', '.'],
  ['*', IN_NAME],
]);
/** Each wildcard that has to try every length multiplies the time that a match can take. */
const MOST_OPEN = 6;

/** Matches part of a path, or of a URL: Node's two module loaders differ in which characters they encode. */
export function literalPattern(text: string): string {
  const characters = [...text].map((character) => {
    if (/[\w/.-]/.test(character)) return escapePattern(character);
    const encoded = Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
    return `(?:${escapePattern(character)}|${encoded})`;
  });
  return characters.join('');
}

function translate(token: string): string {
  const choices = choicesIn(token)?.map((choice) => expressionOf(tokensOf(choice)));
  // Also as it is written, for a template's folder such as `{{name}}`.
  if (choices) return `(?:${choices.join('|')}${choices.length === 1 ? `|${literalPattern(token)}` : ''})`;
  if (token === '/**') return `(?:${SEPARATOR}.*)?`;
  if (token === '?') return IN_NAME;
  if (token === '/') return SEPARATOR;
  // Also as it is written, since folders such as `[id]` are common.
  if (/^\[.+\]$/.test(token) && isPattern(token))
    return `(?:(?!${SEPARATOR})${token.replace('[!', '[^')}|${literalPattern(token)})`;
  return literalPattern(token);
}

function isPattern(text: string): boolean {
  try {
    return !!new RegExp(text);
  } catch {
    return false;
  }
}

/** The choices in the braces that open at `start`, and the index after them. Braces may hold braces. */
function groupAt(glob: string, start: number): { choices: string[]; end: number } | undefined {
  const choices: string[] = [];
  for (let at = start, from = start + 1, depth = 0; at < glob.length; at++) {
    if (glob[at] === '{') depth++;
    if (depth === 1 && (glob[at] === ',' || glob[at] === '}')) {
      choices.push(glob.slice(from, at));
      from = at + 1;
    }
    if (glob[at] === '}' && --depth === 0) return { choices, end: from };
  }
  return undefined;
}

const choicesIn = (token: string): string[] | undefined => (token[0] === '{' ? groupAt(token, 0)?.choices : undefined);

/** Braces, with all that they hold, are one token. */
function tokensOf(glob: string): string[] {
  const start = glob.indexOf('{');
  const end = start < 0 ? undefined : groupAt(glob, start)?.end;
  if (!end) return glob.match(TOKENS) ?? [];
  return [...tokensOf(glob.slice(0, start)), glob.slice(start, end), ...tokensOf(glob.slice(end))];
}

/** How many wildcards in a row have to try every length. Braces count as half of one. */
function openAmong(tokens: string[]): number {
  const counts = tokens.map((token, at) => {
    const choices = choicesIn(token);
    if (choices) return 0.5 + Math.max(...choices.map((choice) => openAmong(tokensOf(choice))));
    if (!STEPS.has(token) || stretchAfter(tokens, at)) return 0;
    // The last in a name has only one length that fits.
    return Number(token !== '*' || /^[*{]/.test(tokens.slice(at + 1).find((next) => /^[*{/]/.test(next)) ?? ''));
  });
  return counts.reduce((sum, count) => sum + count, 0);
}

/**
 * What stands between the wildcard at `at` and the next of its kind, if the first place where that matches is as good
 * as any. The wildcard then needn't try the others.
 */
function stretchAfter(tokens: string[], at: number): string[] | undefined {
  const kind = tokens[at];
  const next = tokens.indexOf(kind ?? '', at + 1);
  const stretch = tokens.slice(at + 1, next);
  const isFixed = (token: string): boolean => !/[*{[]/.test(token) && (kind !== '*' || token !== '/');
  const isNames = kind === '**/' && (stretch.at(-1) ?? '/') === '/';
  const fits = (token: string): boolean =>
    isNames ? token === '*' || isFixed(token) : kind !== '**/' && isFixed(token);
  return next > 0 && stretch.every(fits) ? stretch : undefined;
}

function expressionOf(tokens: string[]): string {
  const parts = tokens.map((token, at) => {
    const step = STEPS.get(token);
    if (!step) return translate(token);
    const stretch = stretchAfter(tokens, at);
    return `(?:${stretch ? `(?!${expressionOf(stretch)})` : ''}${step})*`;
  });
  return parts.join('');
}

/** A glob as a regular expression for both a path and the path of a URL, which is all that V8 can match against. */
export function globPattern(glob: string): string {
  const tokens = tokensOf(glob.replaceAll('\\', '/'));
  if (openAmong(tokens) > MOST_OPEN) throw new Failure('bad-request', `The pattern ${glob} has too many wildcards.`);
  return expressionOf(tokens);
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
