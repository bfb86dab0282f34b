// An embed's options, as they stand in its address. The code is in the fragment, which no server sees.
import { checkBreakpoints, checkFileName, checkStop, checkTheme, oneOf, refuse } from './checks.ts';
import type { EmbedBreakpoint, EmbedStop, EmbedTheme } from './control.ts';

/** `diagram` is Variables, opened on its diagram. */
export const PANELS = ['variables', 'diagram', 'stack', 'output', 'timeline'] as const;
export type EmbedPanel = (typeof PANELS)[number];

export interface EmbedOptions {
  /** A recording's URL, from the player's address. */
  recording?: string | undefined;
  /** A live example's language: a preset's id or a file's extension. Without one, the first file's name tells. */
  language?: string | undefined;
  /** A live example, with the program first. A file with no name is to be named after the language. */
  files: { name?: string | undefined; text: string }[];
  breakpoints: EmbedBreakpoint[];
  /** The stop that a recording opens at. */
  stop?: EmbedStop | undefined;
  panels: EmbedPanel[];
  theme: EmbedTheme;
  /** The reader can't edit a live example's code. Stepping and breakpoints still work. */
  readonly: boolean;
}

export const DEFAULT_PANELS: EmbedPanel[] = ['variables', 'stack', 'output', 'timeline'];

type Pairs = [name: string, value: string][];

function decode(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    return refuse('The address must be percent-encoded', text);
  }
}

function pairsOf(part: string): Pairs {
  return part
    .replace(/^[?#]/, '')
    .split('&')
    .map((pair) => {
      const [name = '', ...value] = pair.split('=');
      return [name, decode(value.join('='))];
    });
}

function partOf(mark: string, pairs: Pairs): string {
  // Half of a surrogate pair would make the encoder throw.
  const encode = (value: string): string =>
    encodeURIComponent(value.replace(/\p{Cs}/gu, '\uFFFD')).replace(/%2C|%3A|%2F/g, decodeURIComponent);
  return pairs.length ? mark + pairs.map(([name, value]) => `${name}=${encode(value)}`).join('&') : '';
}

function writeBreakpoints(breakpoints: EmbedBreakpoint[]): string {
  return breakpoints.map(({ file, line }) => (file ? `${file}:${line}` : line)).join(',');
}

function parsePanels(text: string): EmbedPanel[] {
  const names = text.split(/[\s,]+/).filter((name) => name && name !== 'none');
  return names.map((name) => oneOf('A panel', PANELS, name));
}

/** Each `code` is a file, named by the `file` before it. */
function parseFiles(pairs: Pairs): EmbedOptions['files'] {
  return pairs.flatMap(([key, text], at) => {
    const [before, name] = pairs[at - 1] ?? [];
    return key === 'code' ? [before === 'file' && name ? { name: checkFileName(name), text } : { text }] : [];
  });
}

/** Give it `location`. It throws a `Failure` for a bad value, and ignores a name that it doesn't know. */
export function parseOptions({ search, hash }: { search: string; hash: string }): EmbedOptions {
  const query = new Map(pairsOf(search));
  const stop = query.get('stop');
  const panels = query.get('panels');
  return {
    recording: query.get('recording') || undefined,
    language: query.get('language') || undefined,
    files: parseFiles(pairsOf(hash)),
    breakpoints: checkBreakpoints(query.get('breakpoints') ?? ''),
    stop: stop ? checkStop(stop) : undefined,
    panels: panels ? parsePanels(panels) : DEFAULT_PANELS,
    theme: checkTheme(query.get('theme') || 'auto'),
    readonly: query.has('readonly') && !['false', '0'].includes(query.get('readonly') ?? ''),
  };
}

/** The query and fragment to put after a page's address. */
export function writeOptions(options: Partial<EmbedOptions>): string {
  const { recording, language, files = [], breakpoints = [], stop, panels, theme, readonly } = options;
  const query = Object.entries({
    recording,
    language,
    breakpoints: writeBreakpoints(breakpoints),
    stop: stop?.toString(),
    panels: panels && (panels.join(',') || 'none'),
    theme,
    readonly: readonly ? 'true' : '',
  }).filter((pair): pair is Pairs[number] => Boolean(pair[1]));
  const code = files.flatMap(({ name, text }): Pairs => [...(name ? ([['file', name]] as Pairs) : []), ['code', text]]);
  return partOf('?', query) + partOf('#', code);
}
