// The file tree as a list of its visible rows.
import { batch, computed, type Signal, signal } from '@preact/signals';
import { isAtOrBelow, movedPath, type WorkspaceEvents } from '#shared/events.ts';
import type { FolderEntry, RootInfo } from '#shared/files/api.ts';
import { remembered } from '../shell/remembered.ts';
import { TreeCursor, type TreeItem } from '../shell/tree-cursor.ts';
import { rootOf, workspace } from '../shell/workspace.ts';
import { listings } from './listings.ts';
import { childOf, foldersAbove } from './paths.ts';

export interface FileNode extends TreeItem {
  label: string;
  /** A `note` says why a folder has no rows, and a `draft` is a name being typed. */
  kind: FolderEntry['kind'] | 'note' | 'draft';
  root: RootInfo;
  /** The path by which the tree reaches it, through any links. */
  way: string;
  /** Where the entry itself is. */
  path: string;
  /** Where it leads, which is `path` unless it is a link. Absent for a link that leads nowhere. */
  real: string | undefined;
  link?: string | undefined;
}

export const cursor = new TreeCursor();
/** The folder in which a new entry is being named. */
export const drafting = signal<{ parent: FileNode; kind: FolderEntry['kind']; name: string } | undefined>(undefined);

let stored: Signal<string[]> | undefined;

/** The ways of the open folders, and the keys of the closed roots: whatever isn't as it would be at first. */
function toggled(): Signal<string[]> {
  stored ??= remembered<string[]>('browser', `folders.${workspace().id}`, []);
  return stored;
}
const toggledSet = computed(() => new Set(Array.isArray(toggled().value) ? toggled().value : []));

/** Roots may nest, and then show the same files twice. */
export function keyOf(root: RootInfo, way: string): string {
  return `${root.name}:${way}`;
}

export function rootNode(root: RootInfo): FileNode {
  const { name, path } = root;
  const depth = workspace().roots.length > 1 ? 0 : -1;
  return { key: keyOf(root, path), depth, label: name, kind: 'folder', root, way: path, path, real: path };
}

export function isRoot({ way, root }: Pick<FileNode, 'way' | 'root'>): boolean {
  return way === root.path;
}

export function isOpen(node: FileNode): boolean {
  return isRoot(node) ? node.depth < 0 || !toggledSet.value.has(node.key) : toggledSet.value.has(node.way);
}

export function setOpen(node: Pick<FileNode, 'way' | 'root'>, open: boolean): void {
  const [name, listed] = isRoot(node) ? [keyOf(node.root, node.way), !open] : [node.way, open];
  const all = [...toggledSet.peek()];
  if (toggledSet.peek().has(name) !== listed)
    toggled().value = listed ? [...all, name] : all.filter((one) => one !== name);
}

export function closeFolders(): void {
  toggled().value = [];
}

/** Opens the folders above a path, and puts the cursor on it. Gives its row's key, if it is in a root. */
export function reveal(way: string, root = rootOf(way)): string | undefined {
  if (!root || !isAtOrBelow(root.path, way)) return undefined;
  batch(() => {
    for (const folder of foldersAbove(way)) if (isAtOrBelow(root.path, folder)) setOpen({ way: folder, root }, true);
    cursor.goTo(keyOf(root, way));
  });
  return keyOf(root, way);
}

/** Gives the way to reveal an operation's result. It leaves a user alone who has gone on, and may be about to delete. */
export function revealLater(): (way: string, root?: RootInfo) => void {
  const stillMay = cursor.claim();
  return (way, root) => void (stillMay() && reveal(way, root));
}

export function followMove(move: WorkspaceEvents['moved']): void {
  toggled().value = [...toggledSet.peek()].map((way) => movedPath(String(way), move) ?? way);
}

/** Opening one folder makes no rows anew for the others. */
const made = new WeakMap<FolderEntry[], Map<string, FileNode[]>>();

function childrenOf({ key, depth, root, way, real = way }: FileNode, entries: FolderEntry[]): FileNode[] {
  const byParent = made.get(entries) ?? new Map<string, FileNode[]>();
  const children =
    byParent.get(key) ??
    entries.map((entry): FileNode => {
      const { name, kind, link } = entry;
      const path = childOf(real, name);
      const own = way === real ? path : childOf(way, name);
      const leads = link === undefined ? path : entry.real;
      return { key: keyOf(root, own), depth: depth + 1, label: name, kind, root, way: own, path, real: leads, link };
    });
  made.set(entries, byParent.set(key, children));
  return children;
}

/** The rows, and the true paths of the folders whose entries they need. */
export const outline = computed(() => {
  const nodes: FileNode[] = [];
  const folders = new Set<string>();
  const add = (node: FileNode): void => {
    if (node.depth >= 0) nodes.push(node);
    if (node.kind !== 'folder' || !node.real || !isOpen(node)) return;
    const extra = (kind: 'note' | 'draft', label: string): void => {
      nodes.push({ ...node, key: `${kind}\0${node.key}`, depth: node.depth + 1, kind, label, link: undefined });
    };
    folders.add(node.real);
    const listing = listings.value.get(node.real) ?? [];
    if (drafting.value?.parent.key === node.key) extra('draft', '');
    if (typeof listing === 'string') extra('note', listing);
    else for (const child of childrenOf(node, listing)) add(child);
  };
  for (const root of workspace().roots) add(rootNode(root));
  return { nodes, folders };
});
