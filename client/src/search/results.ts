// What is searched for, and what has been found.

import { batch, computed, signal } from '@preact/signals';
import { Failure, messageOf } from '#shared/errors.ts';
import type { SearchEnd, SearchLine, SearchRequest } from '#shared/search/api.ts';
import type { Match } from '#shared/search/match.ts';
import { Turns } from '#shared/turns.ts';
import { call } from '../shell/api.ts';
import { remembered } from '../shell/remembered.ts';
import { sleep } from '../shell/sleep.ts';
import { linesOf } from './lines.ts';
import { unsavedTexts } from './models.ts';

/** A search starts once typing has paused for this long. */
const TYPING_MS = 200;
/** Results that are streaming in are shown this often. */
const SHOW_MS = 100;

export type Form = Omit<SearchRequest, 'unsaved' | 'only'>;

export const form = remembered<Form>('tab', 'search', {
  query: '',
  matchCase: false,
  wholeWord: false,
  regex: false,
  include: '',
  exclude: '',
  useIgnore: true,
});

export type Progress =
  { state: 'idle' | 'running' | 'stopped' } | { state: 'failed'; message: string } | ({ state: 'done' } & SearchEnd);

export const progress = signal<Progress>({ state: 'idle' });
/** A search has ended, and what is listed answers the form. */
export const settled = computed(() => ['done', 'stopped'].includes(progress.value.state));
/** The matches in each file that has some. */
export const found = signal(new Map<string, Match[]>());
export const matchCount = computed(() => [...found.value.values()].reduce((sum, { length }) => sum + length, 0));
export const collapsed = signal(new Set<string>());

let current = new AbortController();
/** What is listed belongs to the latest search. Until its first results, the earlier ones stay in view. */
let answered = true;
/** The keys of files and matches that the user took off the list. */
const dismissed = new Set<string>();

export function keyOf(path: string, match?: Match): string {
  return match ? `${path}\0${match.line}:${match.column}` : path;
}

function put(files: Map<string, Match[]>, path: string, matches: Match[]): void {
  const kept = dismissed.has(path) ? [] : matches.filter((match) => !dismissed.has(keyOf(path, match)));
  if (kept.length > 0) files.set(path, kept);
  else files.delete(path);
}

async function request(
  signal: AbortSignal,
  onFile: (path: string, matches: Match[]) => void,
  only?: string[],
): Promise<SearchEnd> {
  const body = JSON.stringify({ ...form.peek(), only, unsaved: await unsavedTexts(only) });
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body, signal };
  for await (const line of linesOf<SearchLine>(await call('search', {}, init))) {
    if (signal.aborted) break;
    if ('problem' in line) throw new Failure(line.problem.code, line.problem.message);
    if ('done' in line) return line;
    onFile(line.path, line.matches);
  }
  throw new Failure('disconnected', 'The search was cut short.');
}

/** Searches for what the form holds, in place of any search under way. */
export async function search(delayMs = 0): Promise<void> {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  const files = new Map<string, Match[]>();
  const show = (next: Progress): void =>
    batch(() => {
      answered = true;
      // A row may have been dismissed since it came.
      if (dismissed.size > 0) for (const [path, matches] of files) put(files, path, matches);
      found.value = new Map(files);
      progress.value = next;
    });
  answered = false;
  dismissed.clear();
  collapsed.value = new Set();
  if (!form.peek().query) return show({ state: 'idle' });
  progress.value = { state: 'running' };
  await sleep(delayMs);
  if (signal.aborted) return;
  let shown = -1;
  let heard = 0;
  const timer = setInterval(() => {
    if (!signal.aborted && shown < heard) show({ state: 'running' });
    shown = heard;
  }, SHOW_MS);
  try {
    const end = await request(signal, (path, matches) => {
      put(files, path, matches);
      heard++;
    });
    show({ state: 'done', ...end });
  } catch (error) {
    if (!signal.aborted) show({ state: 'failed', message: messageOf(error) });
  } finally {
    clearInterval(timer);
  }
}

export function change(changes: Partial<Form>): void {
  form.value = { ...form.peek(), ...changes };
  void search(TYPING_MS);
}

export function stop(): void {
  current.abort();
  current = new AbortController();
  batch(() => {
    if (!answered) found.value = new Map();
    progress.value = { state: 'stopped' };
  });
}

const refreshes = new Turns();

/** Searches some files again, since their text has changed. Refreshes take turns, so the last has the last word. */
export function refresh(paths: string[]): Promise<unknown> {
  const { signal } = current;
  const again = async (): Promise<void> => {
    if (!settled.peek() || paths.length === 0) return;
    const fresh = new Map(paths.map((path): [string, Match[]] => [path, []]));
    await request(signal, (path, matches) => fresh.set(path, matches), paths);
    const files = new Map(found.peek());
    for (const [path, matches] of fresh) put(files, path, matches);
    found.value = files;
  };
  // If it fails the old rows stay, and a replacement checks each of them anyway.
  return refreshes.take(again).catch(() => {});
}

export function dismiss(path: string, match?: Match): void {
  const files = new Map(found.peek());
  dismissed.add(keyOf(path, match));
  put(files, path, files.get(path) ?? []);
  found.value = files;
}
