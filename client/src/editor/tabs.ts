// The editor's state, apart from Monaco: the page works on it before Monaco has loaded.
import { batch, computed, signal } from '@preact/signals';
import { type Problem, problemOf } from '#shared/errors.ts';
import { movedPath, type WorkspaceEvents } from '#shared/events.ts';
import { absolutePath, baseName, languageOf } from '../shell/workspace.ts';
import { forgetFile, readFile } from '../text/content.ts';
import { changeGroup, emptyLayout, type Group, withoutPath, withPath, withRenamed } from './groups.ts';
import { copyViews, forgetClosedViews } from './views.ts';

/** An open file. It may show in several groups, with one text. */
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
  /** Selects from the position to here. */
  end?: Position | undefined;
  focus?: boolean;
  /** Adds the tab without showing it. */
  background?: boolean;
  /** The id of the group to show it in. */
  group?: number;
}

export const tabs = signal<Tab[]>([]);
export const layout = signal(emptyLayout);
export const currentGroup = computed(() => layout.value.current);
export const activePath = computed(() => groupOf(currentGroup.value)?.active);
export const activeTab = computed(() => tabAt(activePath.value));
export const cursor = signal<Position>({ line: 1, column: 1 });
/** The latest wish to show a place. The editor carries it out as soon as it has that file. */
export const wanted = signal<(OpenOptions & { path: string; group: number }) | undefined>(undefined);

/** Counts calls that show a tab, so that a slow read can't win over a later choice. */
let lastShown = 0;
/** Where each file that is being read for a tab is by now. */
const reads = new Set<{ path: string }>();

export function groupOf(id: number | undefined): Group | undefined {
  return layout.value.groups.find((group) => group.id === id);
}

export function tabAt(path: string | undefined): Tab | undefined {
  return tabs.value.find((tab) => tab.path === path);
}

export function updateTab(path: string, changes: Partial<Tab>): void {
  tabs.value = tabs.peek().map((tab) => (tab.path === path ? { ...tab, ...changes } : tab));
}

export function chooseGroup(id: number): void {
  if (layout.peek().current !== id) layout.value = { ...layout.peek(), current: id };
}

/** A place in a file that is on screen already is shown there, so a split stays as it is while stepping. */
function groupFor(path: string, { group, line, background }: OpenOptions): Group | undefined {
  const { groups, current } = layout.peek();
  const here = groups.find(({ id }) => id === current);
  const asked = groups.find(({ id }) => id === group);
  if (background) return asked ?? groups.find(({ paths }) => paths.includes(path)) ?? here;
  return asked ?? (line && here?.active !== path ? groups.find(({ active }) => active === path) : here) ?? here;
}

function place(tab: Tab, options: OpenOptions): void {
  batch(() => {
    const { path } = tab;
    const all = tabs.peek();
    const index = all.findIndex((open) => open.path === path);
    if (index < 0) tabs.value = [...all, tab];
    else if (all[index]?.problem) tabs.value = all.with(index, tab);
    const { id = 0, paths, active } = groupFor(path, options) ?? {};
    if (!paths?.includes(path)) layout.value = withPath(layout.peek(), id, path);
    if (options.background) return;
    if (active !== path) layout.value = changeGroup(layout.peek(), id, () => ({ active: path }));
    chooseGroup(id);
    wanted.value = { ...options, path, group: id };
    if (options.line) cursor.value = { line: options.line, column: options.column ?? 1 };
  });
}

export function failedTab(path: string, error: unknown): Tab {
  return { path, name: baseName(path), text: '', problem: problemOf(error) };
}

/** Shows the tab with this path, making it with `load` if there is none. An open one shows at once. */
export async function openTab(path: string, options: OpenOptions, load: () => Promise<Tab>): Promise<void> {
  const turn = options.background ? lastShown : ++lastShown;
  const tab =
    tabs.peek().find((open) => open.path === path && !open.problem) ??
    (await load().catch((error: unknown) => failedTab(path, error)));
  place(tab, { ...options, background: options.background || turn !== lastShown });
}

export async function fileTab(absolute: string): Promise<Tab> {
  const { path, text, readOnly } = await readFile(absolute);
  return { path, name: baseName(path), text, readOnly, language: languageOf(path)?.name };
}

/** A file that moves while it is read has no tab yet to follow it, so it is read again where it went. */
async function followedTab(path: string): Promise<Tab> {
  const read = { path };
  reads.add(read);
  const tab = await fileTab(path).catch((error: unknown) => failedTab(path, error));
  reads.delete(read);
  if (read.path === path) return tab;
  forgetFile(path);
  return followedTab(read.path);
}

export function moveReads(move: WorkspaceEvents['moved']): void {
  for (const read of reads) read.path = movedPath(read.path, move) ?? read.path;
}

/** For files that open as something else than a tab. Each gives `undefined` for a file that isn't its own. */
export const fileOpeners: ((path: string) => Promise<void> | undefined)[] = [];

export function openFile(path: string, options: OpenOptions = {}): Promise<void> {
  const absolute = absolutePath(path);
  for (const opener of options.background ? [] : fileOpeners) {
    const opening = opener(absolute);
    if (opening) return opening;
  }
  return openTab(absolute, options, () => followedTab(absolute));
}

export function showTab(path: string, options: OpenOptions = {}): void {
  const tab = tabs.peek().find((open) => open.path === path);
  lastShown++;
  if (tab) place(tab, options);
}

/** Removes a tab from one group or from all, whatever it holds. */
export function removeTab(path: string, group?: number): void {
  batch(() => {
    layout.value = withoutPath(layout.peek(), path, group);
    if (!layout.peek().groups.some(({ paths }) => paths.includes(path)))
      tabs.value = tabs.peek().filter((tab) => tab.path !== path);
  });
}

/** Gives a tab its file's new path, in place of any tab that had it. Whoever calls it has seen to the text. */
export function moveTab(from: string, to: string): void {
  if (from === to || !tabs.peek().some(({ path }) => path === from)) return;
  batch(() => {
    tabs.value = tabs.peek().filter(({ path }) => path !== to);
    updateTab(from, { path: to, name: baseName(to), language: languageOf(to)?.name });
    layout.value = withRenamed(layout.peek(), from, to);
    copyViews(from, to);
  });
}

layout.subscribe(forgetClosedViews);
