import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { limits } from '#shared/limits.ts';
import type { FileMatches, SearchEnd, SearchRequest } from '#shared/search/api.ts';
import { LINE_END, type Match } from '#shared/search/match.ts';
import type { Workspace } from '../files/workspace.ts';
import { fileFilter, narrowingArguments } from './globs.ts';
import { matchesOf, patternArguments, patternFailure, readRecord } from './pattern.ts';
import { ripgrep, walkArguments } from './ripgrep.ts';

/** Decoded text is gathered up to this size for one run of ripgrep. */
const BATCH_CHARACTERS = 2 ** 22;
/** Bytes that can't be UTF-8, or a CR alone, which ends a line for the editor but not for ripgrep. */
const ODD_BYTES = String.raw`(?-u)(?:^|[\x00-\x7f])[\x80-\xc1]|[\xc2-\xff](?:[^\x80-\xbf]|$)|\r[^\n]`;

export interface Text {
  path: string;
  text: string;
}

export interface SearchHost {
  workspace: Workspace;
  /** A file's text as the editor would show it. */
  read(path: string): Promise<string>;
  report(found: FileMatches): void;
  signal: AbortSignal;
}

/**
 * One search. ripgrep does all the matching, so that an expression means one thing: it reads ordinary files itself,
 * and is handed unsaved text, and files that need decoding, on its standard input.
 */
export class Search {
  readonly #request: SearchRequest;
  readonly #host: SearchHost;
  readonly #pattern: string[];
  readonly #wanted: (path: string) => boolean;
  readonly #full = new AbortController();
  readonly #signal: AbortSignal;
  /** How many matches were reported for each file. */
  readonly #counts = new Map<string, number>();
  #total = 0;

  constructor(request: SearchRequest, host: SearchHost) {
    this.#request = request;
    this.#host = host;
    this.#pattern = patternArguments(request);
    this.#wanted = fileFilter(host.workspace, request);
    this.#signal = AbortSignal.any([host.signal, this.#full.signal]);
  }

  /** Searches the unsaved texts. Even with none, this finds out whether the pattern is valid. */
  async begin(): Promise<void> {
    const { unsaved, only, regex } = this.#request;
    const texts = unsaved.filter(({ path }) => this.#wanted(path) && (only?.includes(path) ?? true));
    if (regex || texts.length > 0) await this.#inTexts(texts);
  }

  /** Searches the disk. */
  async finish(): Promise<SearchEnd> {
    const { unsaved, only } = this.#request;
    const skipped = new Set(unsaved.map(({ path }) => path));
    const wanted = (path: string): boolean => !skipped.has(path) && this.#wanted(path);
    const complaints: string[] = [];
    if (only) await this.#inDecoded(only.filter(wanted));
    else for (const { path } of this.#host.workspace.roots) complaints.push(await this.#inRoot(path, wanted));
    return { done: true, limited: this.#full.signal.aborted, warning: complaints.join('\n').trim() || undefined };
  }

  async #inRoot(cwd: string, wanted: (path: string) => boolean): Promise<string> {
    if (!existsSync(cwd)) return `${cwd} does not exist.`;
    const request = this.#request;
    const walk = [
      ...walkArguments(this.#host.workspace, cwd, request.useIgnore),
      ...narrowingArguments(request),
      `--max-filesize=${limits.fileBytes}`,
      '.',
    ];
    const odd = new Set<string>();
    let file: (FileMatches & { wanted: boolean }) | undefined;
    const flush = (): void => {
      if (file?.wanted && !odd.has(file.path)) this.#report(file.path, file.matches);
      file = undefined;
    };
    const onRecord = (line: string): void => {
      if (file && !file.wanted && line.startsWith('{"type":"match"')) return;
      const record = readRecord(line);
      if (record === 'end') flush();
      if (typeof record !== 'object' || record.path.text === undefined) return;
      const path = file?.path ?? join(cwd, record.path.text);
      file ??= { path, matches: [], wanted: wanted(path) };
      if (record.lines.text === undefined || /\r(?!\n)/.test(record.lines.text)) {
        odd.add(path);
        file.wanted = false;
      } else if (file.wanted) {
        for (const match of matchesOf(record, record.line_number, request)) file.matches.push(match);
        if (this.#total + file.matches.length > limits.searchMatches) flush();
      }
    };
    const run = { cwd, signal: this.#signal };
    const complaint = await ripgrep({ ...run, args: [...this.#pattern, ...walk], separator: '\n', onRecord });
    // Plain ASCII is the same bytes in the older encodings. Anything else may match only once they are decoded.
    if (request.regex || /[^\0-\x7f]/.test(request.query)) {
      const args = ['--files-with-matches', '--null', '--regexp', ODD_BYTES, ...walk];
      await ripgrep({ ...run, args, separator: '\0', onRecord: (path) => odd.add(join(cwd, path)) });
    }
    await this.#inDecoded([...odd].filter(wanted));
    return complaint;
  }

  async #inDecoded(paths: string[]): Promise<void> {
    let batch: Text[] = [];
    let size = 0;
    for (const path of paths) {
      if (this.#signal.aborted) return;
      // One that is gone, binary or too large has no matches.
      const text = await this.#host.read(path).catch(() => '');
      batch.push({ path, text });
      size += text.length;
      if (size < BATCH_CHARACTERS) continue;
      await this.#inTexts(batch);
      batch = [];
      size = 0;
    }
    if (batch.length > 0) await this.#inTexts(batch);
  }

  async #inTexts(texts: Text[]): Promise<void> {
    let input = '';
    let lines = 0;
    const files = texts.map(({ path, text }) => {
      const own = text.split(LINE_END);
      if (own.at(-1) === '') own.pop();
      if (own.length > 0) input += `${own.join('\n')}\n`;
      lines += own.length;
      return { path, before: lines - own.length, last: lines, matches: [] as Match[] };
    });
    const enough = new AbortController();
    let at = 0;
    let count = 0;
    const onRecord = (line: string): void => {
      const record = readRecord(line);
      if (typeof record !== 'object') return;
      while (record.line_number > (files[at]?.last ?? Number.POSITIVE_INFINITY)) at++;
      const file = files[at];
      if (!file) return;
      for (const match of matchesOf(record, record.line_number - file.before, this.#request)) file.matches.push(match);
      count += record.submatches.length;
      if (count > limits.searchMatches) enough.abort();
    };
    const args = [...this.#pattern, '--text', '--encoding=none', '-'];
    const signal = AbortSignal.any([this.#signal, enough.signal]);
    const complaint = await ripgrep({ args, cwd: tmpdir(), separator: '\n', input, signal, onRecord });
    if (complaint) throw patternFailure(complaint);
    for (const { path, matches } of files) this.#report(path, matches);
    if (enough.signal.aborted) this.#full.abort();
  }

  #report(path: string, found: Match[]): void {
    const earlier = this.#counts.get(path) ?? 0;
    if (this.#signal.aborted || (found.length === 0 && earlier === 0)) return;
    const matches = found.slice(0, limits.searchMatches - this.#total + earlier);
    this.#total += matches.length - earlier;
    this.#counts.set(path, matches.length);
    if (matches.length > 0 || earlier > 0) this.#host.report({ path, matches });
    if (matches.length < found.length) this.#full.abort();
  }
}
