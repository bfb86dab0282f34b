// The editor's state, apart from Monaco: the page works on it before Monaco has loaded.
import { batch, computed, signal } from '@preact/signals';
import { type Problem, problemOf } from '#shared/errors.ts';
import { absolutePath, baseName, languageOf } from '../shell/workspace.ts';
import { readFile } from '../text/content.ts';

export interface Tab {
  /** A file's true path, or the id of a source that only an adapter has. */
  path: string;
  name: string;
  /** The text as it was opened. */
  text: string;
  /** There is no file behind it. */
  detached?: boolean;
  language?: string | undefined;
  dirty?: boolean;
  /** Why it can't be edited. */
  readOnly?: string | undefined;
  /** Why it can't be shown. */
  problem?: Problem;
}

export interface Position {
  line: number;
  column: number;
}

export interface OpenOptions extends Partial<Position> {
  focus?: boolean;
  /** Adds the tab without showing it. */
  background?: boolean;
}

export const tabs = signal<Tab[]>([]);
export const activePath = signal<string | undefined>(undefined);
export const activeTab = computed(() => tabs.value.find((tab) => tab.path === activePath.value));
export const cursor = signal<Position>({ line: 1, column: 1 });
/** The latest wish to show a place. The editor carries it out as soon as it has that file. */
export const wanted = signal<(OpenOptions & { path: string }) | undefined>(undefined);

/** Counts calls that show a tab, so that a slow read can't win over a later choice. */
let lastShown = 0;

export function updateTab(path: string, changes: Partial<Tab>): void {
  tabs.value = tabs.peek().map((tab) => (tab.path === path ? { ...tab, ...changes } : tab));
}

function place(tab: Tab, options: OpenOptions): void {
  batch(() => {
    const all = tabs.peek();
    const index = all.findIndex(({ path }) => path === tab.path);
    if (index < 0) tabs.value = [...all, tab];
    else if (all[index]?.problem) tabs.value = all.with(index, tab);
    if (options.background) return;
    activePath.value = tab.path;
    wanted.value = { ...options, path: tab.path };
    if (options.line) cursor.value = { line: options.line, column: options.column ?? 1 };
  });
}

/** Shows the tab with this path, making it with `load` if there is none. An open one shows at once. */
export async function openTab(path: string, options: OpenOptions, load: () => Promise<Tab>): Promise<void> {
  const turn = options.background ? lastShown : ++lastShown;
  const tab =
    tabs.peek().find((open) => open.path === path && !open.problem) ??
    (await load().catch(
      (error: unknown): Tab => ({ path, name: baseName(path), text: '', problem: problemOf(error) }),
    ));
  place(tab, { ...options, background: options.background || turn !== lastShown });
}

export function openFile(path: string, options: OpenOptions = {}): Promise<void> {
  const absolute = absolutePath(path);
  return openTab(absolute, options, async () => {
    const { path, text, readOnly } = await readFile(absolute);
    return { path, name: baseName(path), text, readOnly, language: languageOf(path)?.name };
  });
}

export function showTab(path: string, options: OpenOptions = {}): void {
  const tab = tabs.peek().find((open) => open.path === path);
  lastShown++;
  if (tab) place(tab, options);
}

/** Removes a tab, whatever it holds. */
export function removeTab(path: string): void {
  batch(() => {
    const index = tabs.peek().findIndex((tab) => tab.path === path);
    tabs.value = tabs.peek().filter((tab) => tab.path !== path);
    if (activePath.peek() === path) activePath.value = (tabs.peek()[index] ?? tabs.peek().at(-1))?.path;
  });
}

/** Gives a tab its file's new path. Whoever calls it has seen to the text. */
export function moveTab(from: string, to: string): void {
  batch(() => {
    updateTab(from, { path: to, name: baseName(to), language: languageOf(to)?.name });
    if (activePath.peek() === from) activePath.value = to;
  });
}
