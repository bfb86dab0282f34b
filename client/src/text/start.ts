import { isAtOrBelow, movedPath, type WorkspaceEvents } from '#shared/events.ts';
import { moveReads, moveTab, tabs } from '../editor/tabs.ts';
import { registerCommands } from '../shell/commands.ts';
import { onEvent } from '../shell/events.ts';
import { baseName } from '../shell/workspace.ts';
import { textCommands } from './commands.ts';
import { forgetFile, rememberFile } from './content.ts';
import { startDrafts } from './drafts/restore.ts';
import { openTexts, textAt, waiting } from './store.ts';

function followChanges({ changes, incomplete }: WorkspaceEvents['changed']): void {
  const all = incomplete || changes.some(({ path }) => baseName(path) === '.editorconfig');
  for (const text of openTexts.peek())
    if (all || changes.some(({ path }) => isAtOrBelow(path, text.path))) void text.refresh();
}

/** A model's path can't change, so each tab gets a new one, and its unsaved edits go over as a draft. */
function followMove(move: WorkspaceEvents['moved']): void {
  moveReads(move);
  const moves = tabs.peek().flatMap(({ path: from }) => {
    const to = movedPath(from, move);
    return to && to !== from ? { from, to } : [];
  });
  for (const { from, to } of moves) {
    const text = textAt(from);
    const keeper = text?.close();
    if (keeper) waiting.value = [keeper, ...waiting.peek()];
    if (text && !textAt(to)) rememberFile({ ...text.disk, path: to, missing: undefined });
    if (!text) forgetFile(from);
  }
  for (const keeper of waiting.peek()) {
    const path = movedPath(keeper.unsaved.path, move);
    if (path) keeper.freeze({ path });
  }
  for (const { from, to } of moves) {
    // The file has replaced one that is open, whose own unsaved edits must stay.
    const replaced = textAt(to);
    moveTab(from, to);
    void replaced?.refresh().then(() => replaced.takeWaiting());
  }
}

/** Runs once the tabs have been restored. Monaco may not have loaded yet. */
export function startText(): void {
  registerCommands('File', textCommands);
  startDrafts();
  onEvent('changed', followChanges);
  onEvent('moved', followMove);
  // Some file systems tell of no changes.
  addEventListener('focus', () => followChanges({ changes: [], incomplete: true }));
}
