import { hasEarlyEdits } from '../editor/early-keys.ts';
import { loadEditor } from '../editor/load.ts';
import { activePath, activeTab, type Tab, tabs } from '../editor/tabs.ts';
import type { Command } from '../shell/commands.ts';
import { ask } from '../shell/dialog.tsx';
import { embedded } from '../shell/embedded.ts';
import { connected } from '../shell/link.ts';
import { sleep } from '../shell/sleep.ts';
import { recoverText } from './aside.ts';
import { compareWithDisk } from './conflicts.ts';
import { fetchFile } from './content.ts';
import { draftsRestored } from './drafts/restore.ts';
import { changeIndentation, changeLineEnds, reopenWithEncoding, saveWithEncoding } from './formats.ts';
import type { OpenText } from './monaco/open-text.ts';
import { saveAs, saveText } from './saving.ts';
import { textAt } from './store.ts';

/** A start straight after a reload should run the restored edits, but must not hang for them. */
const RESTORE_WAIT_MS = 1000;

/** Tells whether the file is now saved. If it isn't, the user has been told why and the edits are still there. */
export async function save(tab: Tab): Promise<boolean> {
  if ((tab.dirty || hasEarlyEdits(tab.path)) && !textAt(tab.path)) {
    const { documents, editorReady } = await loadEditor();
    await editorReady;
    await documents.get(tab);
  }
  const text = textAt(tab.path);
  return !text || saveText(text);
}

/** Saves one file at a time, since each may bring a question. A deleted file with no edits stays deleted. */
export async function saveAll(): Promise<boolean> {
  if (connected.peek() && !embedded) await Promise.race([draftsRestored, sleep(RESTORE_WAIT_MS)]);
  let all = true;
  for (const tab of tabs.peek())
    if ((tab.dirty || textAt(tab.path)?.dirty || hasEarlyEdits(tab.path)) && !(await save(tab))) all = false;
  return all;
}

/** Asks what to do with a tab's unsaved edits, and tells whether it may now close. */
export async function mayClose(tab: Tab): Promise<boolean> {
  if (!tab.dirty) return true;
  const reply = await ask({ title: `Save your changes to ${tab.name}?`, choices: ['Save', "Don't Save"] });
  return reply !== undefined && (reply.choice !== 'Save' || (await save(tab)));
}

/** A command for the active file. */
function forText(title: string, run: (text: OpenText) => unknown, applies = (_: OpenText) => true): Command {
  const active = (): OpenText | undefined => [textAt(activePath.value)].find((text) => text && applies(text));
  return {
    title,
    enabled: () => active() !== undefined,
    run: () => {
      const text = active();
      return text && run(text);
    },
  };
}

const isThere = (text: OpenText): boolean => !text.base.value.missing;
const isWritable = (text: OpenText): boolean => !text.base.value.readOnly;

export const textCommands = {
  save: { title: 'Save', keys: ['Mod+S'], run: () => activeTab.value && save(activeTab.value) },
  saveAs: { ...forText('Save As…', saveAs), keys: ['Mod+Shift+S'] },
  saveAll: { title: 'Save All', keys: ['Ctrl+Alt+S'], run: saveAll },
  revert: forText('Revert File', async (text) => text.load(await fetchFile(text.path)), isThere),
  compareWithDisk: forText('Compare with the Change on Disk', compareWithDisk, (text) => Boolean(text.theirs.value)),
  recoverText: { title: 'Recover Replaced Text…', run: recoverText },
  reopenWithEncoding: forText('Reopen with Encoding…', reopenWithEncoding, isThere),
  saveWithEncoding: forText('Save with Encoding…', saveWithEncoding, isWritable),
  changeLineEnds: forText('Change Line Ends…', changeLineEnds, isWritable),
  changeIndentation: forText('Change Indentation…', changeIndentation),
} satisfies Record<string, Command>;
