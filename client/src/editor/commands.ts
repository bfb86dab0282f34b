import { batch, signal } from '@preact/signals';
import { movedPath } from '#shared/events.ts';
import type { Command } from '../shell/commands.ts';
import { onEvent } from '../shell/events.ts';
import { onMac } from '../shell/keys.ts';
import { mayClose } from '../text/commands.ts';
import { changeGroup, type Layout, MOST_GROUPS, withoutPath, withPath, withSplit } from './groups.ts';
import { canTravel, travel } from './places.ts';
import { activePath, activeTab, currentGroup, groupOf, layout, openFile, removeTab, showTab, tabAt } from './tabs.ts';

const closed = signal<string[]>([]);

onEvent('moved', (move) => {
  closed.value = closed.peek().map((path) => movedPath(path, move) ?? path);
});

/** Closes tabs of a group in turn, and stops at one that the user wants to keep. */
export async function closeTabs(group: number, paths: string[]): Promise<void> {
  for (const path of paths) {
    const tab = tabAt(path);
    const elsewhere = layout.peek().groups.some(({ id, paths }) => id !== group && paths.includes(path));
    if (tab && !elsewhere && !(await mayClose(tab))) return;
    removeTab(path, group);
    if (!tab?.detached) closed.value = [...closed.peek().filter((other) => other !== path), path];
  }
}

/** Those that have been opened again meanwhile are passed over, or the command would seem to do nothing. */
const reopenable = (): string[] => closed.value.filter((path) => !pathsIn(currentGroup.value).includes(path));

function reopen(): Promise<void> | undefined {
  const path = reopenable().at(-1);
  closed.value = closed.peek().filter((other) => other !== path);
  return path === undefined ? undefined : openFile(path, { focus: true });
}

export function split(path: string, axis: Layout['axis']): void {
  batch(() => {
    layout.value = withSplit(layout.peek(), path, axis);
    showTab(path, { focus: true });
  });
}

/** Moves a tab in front of another, or with an empty `before` to the end, in its own group or in another. */
export function dropTab(path: string, from: number, to: number, before: string): void {
  if (from === to && path === before) return;
  batch(() => {
    const added = changeGroup(withPath(layout.peek(), to, path, before), to, () => ({ active: path }));
    layout.value = from === to ? added : withoutPath(added, path, from);
    showTab(path, { group: to, focus: true });
  });
}

function neighbour<T>(all: T[], index: number, step: number): T | undefined {
  return all.at((index + step) % all.length);
}

function nextGroup(step: number): number {
  const { groups, current } = layout.peek();
  return (
    neighbour(
      groups,
      groups.findIndex(({ id }) => id === current),
      step,
    )?.id ?? current
  );
}

function turnTab(step: number): void {
  const { paths = [], active = '' } = groupOf(currentGroup.peek()) ?? {};
  showTab(neighbour(paths, paths.indexOf(active), step) ?? active, { focus: true });
}

function focusGroup(group: number): void {
  showTab(groupOf(group)?.active ?? '', { group, focus: true });
}

function onTab(action: (path: string, group: number) => unknown, when = (): boolean => true): Omit<Command, 'title'> {
  return {
    enabled: () => activeTab.value !== undefined && when(),
    run: () => action(activePath.peek() ?? '', currentGroup.peek()),
  };
}

export const canSplit = (): boolean => layout.value.groups.length < MOST_GROUPS;
const isSplit = (): boolean => layout.value.groups.length > 1;
const pathsIn = (group: number): string[] => groupOf(group)?.paths ?? [];

// The browser keeps Ctrl+W, Ctrl+Tab and Ctrl+Shift+T for itself.
export const editorCommands = {
  close: { title: 'Close Tab', keys: ['Ctrl+Alt+W'], ...onTab((path, group) => closeTabs(group, [path])) },
  closeOthers: {
    title: 'Close Other Tabs',
    ...onTab((path, group) =>
      closeTabs(
        group,
        pathsIn(group).filter((other) => other !== path),
      ),
    ),
  },
  closeAll: { title: 'Close All Tabs in Group', ...onTab((_, group) => closeTabs(group, pathsIn(group))) },
  reopen: {
    title: 'Reopen Closed Tab',
    keys: ['Ctrl+Alt+Shift+W'],
    enabled: () => reopenable().length > 0,
    run: reopen,
  },
  nextTab: { title: 'Next Tab', keys: ['Ctrl+Alt+PageDown'], ...onTab(() => turnTab(1)) },
  previousTab: { title: 'Previous Tab', keys: ['Ctrl+Alt+PageUp'], ...onTab(() => turnTab(-1)) },
  splitRight: {
    title: 'Split Right',
    icon: 'split-horizontal',
    keys: ['Mod+\\'],
    ...onTab((path) => split(path, 'x'), canSplit),
  },
  splitDown: { title: 'Split Down', keys: ['Mod+Alt+\\'], ...onTab((path) => split(path, 'y'), canSplit) },
  moveToNextGroup: {
    title: 'Move Tab to Next Group',
    ...onTab((path, group) => dropTab(path, group, nextGroup(1), ''), isSplit),
  },
  focus: { title: 'Focus Editor', keys: ['Mod+1'], ...onTab((_, group) => focusGroup(group)) },
  nextGroup: { title: 'Focus Next Group', keys: ['Mod+2'], ...onTab(() => focusGroup(nextGroup(1)), isSplit) },
  back: {
    title: 'Go Back',
    icon: 'arrow-left',
    keys: onMac ? ['Ctrl+-'] : ['Alt+ArrowLeft', 'Ctrl+Alt+-'],
    enabled: () => canTravel(-1),
    run: () => travel(-1),
  },
  forward: {
    title: 'Go Forward',
    icon: 'arrow-right',
    keys: onMac ? ['Ctrl+Shift+-'] : ['Alt+ArrowRight', 'Ctrl+Shift+-'],
    enabled: () => canTravel(1),
    run: () => travel(1),
  },
} satisfies Record<string, Command>;
