// What a command on files acts on: the tree's chosen rows if the user was last there, and else the active file.

import { computed, signal } from '@preact/signals';
import { activeTab } from '../editor/tabs.ts';
import type { Command } from '../shell/commands.ts';
import { keysOf } from '../shell/keys.ts';
import { baseName, rootOf, workspace } from '../shell/workspace.ts';
import { cursor, type FileNode, isRoot, keyOf, outline, rootNode } from './nodes.ts';
import { foldersAbove, parentOf } from './paths.ts';

const inTree = signal(false);
const pinned = signal<FileNode[] | undefined>(undefined);

/** The palette, a menu or a dialog is on the way to a command, and changes nothing. */
export function followFocus(): void {
  addEventListener('focusin', ({ target }) => {
    if (target instanceof Element && !target.closest('dialog, [role=dialog], [role=menu]'))
      inTree.value = target.closest('.files') !== null;
  });
}

export const targets = computed((): FileNode[] => {
  if (pinned.value) return pinned.value;
  if (inTree.value)
    return cursor.chosen(outline.value.nodes).filter(({ kind }) => kind === 'file' || kind === 'folder');
  const tab = activeTab.value;
  if (!tab || tab.detached) return [];
  const { path } = tab;
  const root = rootOf(path) ?? workspace().roots[0];
  return [{ key: keyOf(root, path), depth: 0, label: baseName(path), kind: 'file', root, way: path, path, real: path }];
});

/** Has a command act on the present targets, though the cursor may move before it runs, as it does at a stop. */
export function pin(command: Command): Command {
  const nodes = targets.peek();
  const run: Command['run'] = (how) => {
    pinned.value = nodes;
    try {
      return command.run(how);
    } finally {
      pinned.value = undefined;
    }
  };
  return { ...command, keys: keysOf(command), run };
}

/** The targets that can be moved or deleted, less those that go with a folder among them. */
export const movable = computed(() => {
  const nodes = targets.value.filter((node) => !isRoot(node) && rootOf(node.path));
  const paths = new Set(nodes.map(({ path }) => path));
  return nodes.filter(({ path }) => ![...foldersAbove(path)].some((folder) => paths.has(folder)));
});

/** A folder itself, or the one that holds a file. */
export function folderOf(node: FileNode | undefined): FileNode {
  if (!node || !rootOf(node.path)) return rootNode(workspace().roots[0]);
  if (node.kind !== 'file') return { ...node, kind: 'folder', key: keyOf(node.root, node.way) };
  const [way, path] = [parentOf(node.way), parentOf(node.path)];
  return { ...node, key: keyOf(node.root, way), label: baseName(way), kind: 'folder', way, path, real: path };
}

/** Where new things go. Before any row has been chosen, that is the first root. */
export function targetFolder(): FileNode {
  return folderOf(inTree.peek() && cursor.key.peek() === undefined ? undefined : targets.peek()[0]);
}
