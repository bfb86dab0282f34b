// Names typed in the tree, for a new entry or a renamed one.
import { batch, signal } from '@preact/signals';
import { Failure } from '#shared/errors.ts';
import type { FolderEntry } from '#shared/files/api.ts';
import { openFile } from '../editor/tabs.ts';
import { showSideView } from '../shell/side-views.tsx';
import { moveForUser } from './moving.ts';
import { cursor, drafting, type FileNode, reveal, revealLater, setOpen } from './nodes.ts';
import { createEntry } from './operations.ts';
import { childOf, parentOf } from './paths.ts';

export const renaming = signal<{ key: string; name: string } | undefined>(undefined);

function checked(name: string): string {
  const parts = name.replace(/\/$/, '').split('/');
  if (parts.some((part) => /^\.{0,2}$/.test(part.trim())))
    throw new Failure('bad-request', `"${name}" cannot be a name: no part of it may be empty, "." or "..".`);
  return parts.join('/');
}

export function beginDraft(parent: FileNode, kind: FolderEntry['kind'], name = ''): void {
  showSideView('Files');
  batch(() => {
    reveal(parent.way, parent.root);
    setOpen(parent, true);
    drafting.value = { parent, kind, name };
    cursor.goTo(`draft\0${parent.key}`);
  });
}

/** A name that is refused stays in its field, to be mended. One that ends in a slash makes a folder. */
export async function finishDraft(typed?: string): Promise<void> {
  const draft = drafting.peek();
  drafting.value = undefined;
  if (!draft) return;
  const { parent } = draft;
  cursor.goTo(parent.depth < 0 ? undefined : parent.key);
  if (!typed?.trim()) return;
  const kind = typed.endsWith('/') ? 'folder' : draft.kind;
  const revealResult = revealLater();
  try {
    const path = await createEntry(childOf(parent.way, checked(typed.trim())), kind);
    revealResult(childOf(parent.way, checked(typed.trim())), parent.root);
    if (kind === 'file') await openFile(path, { focus: true });
  } catch (error) {
    beginDraft(parent, draft.kind, typed);
    throw error;
  }
}

export function beginRename(node: FileNode, name = node.label): void {
  showSideView('Files');
  reveal(node.way, node.root);
  renaming.value = { key: node.key, name };
}

export async function finishRename(node: FileNode, typed?: string): Promise<void> {
  renaming.value = undefined;
  if (!typed?.trim() || typed === node.label) return;
  const revealResult = revealLater();
  try {
    const name = checked(typed.trim());
    await moveForUser(node.path, childOf(parentOf(node.path), name));
    revealResult(childOf(parentOf(node.way), name), node.root);
  } catch (error) {
    beginRename(node, typed);
    throw error;
  }
}
