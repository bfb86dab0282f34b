// The steps of a workspace edit that create, rename and delete files.
import { Failure, problemOf } from '#shared/errors.ts';
import { isAtOrBelow } from '#shared/events.ts';
import type { Documents } from '../../editor/monaco/documents.ts';
import { openFile, removeTab, tabs } from '../../editor/tabs.ts';
import { moveForUser } from '../../files/moving.ts';
import { createEntry, existingAmong, trashEntry } from '../../files/operations.ts';
import { onEvent } from '../../shell/events.ts';
import { relativePath } from '../../shell/workspace.ts';
import { forgetFile } from '../../text/content.ts';
import { textAt } from '../../text/store.ts';

export interface FileOptions {
  overwrite?: boolean;
  ignoreIfExists?: boolean;
  ignoreIfNotExists?: boolean;
  recursive?: boolean;
}

export type FileStep = { options: FileOptions } & (
  | { kind: 'create' | 'delete'; path: string; folder?: boolean }
  | { kind: 'rename'; from: string; path: string }
);

/** The news of a move comes by another socket than its answer, and is waited for this long. */
const NEWS_MS = 5000;

const tabsIn = (path: string): typeof tabs.value => tabs.peek().filter((tab) => isAtOrBelow(path, tab.path));

/** Resolves when the tabs of a moved file or folder have followed it, with their unsaved edits. */
export async function tabsFollowed(documents: Documents, from: string, to: string): Promise<void> {
  if (tabsIn(from).length > 0)
    await new Promise<void>((resolve, reject) => {
      const timer = setTimeout(() => {
        stop();
        reject(new Failure('disconnected', `The tab of ${relativePath(from)} has not followed its file.`));
      }, NEWS_MS);
      const stop = onEvent('moved', () => {
        if (tabsIn(from).length > 0) return;
        stop();
        clearTimeout(timer);
        resolve();
      });
    });
  await Promise.allSettled(tabsIn(to).map((tab) => documents.get(tab)));
}

async function remove(path: string, { ignoreIfNotExists, recursive }: FileOptions): Promise<void> {
  try {
    await trashEntry(path, Boolean(recursive));
  } catch (error) {
    if (!ignoreIfNotExists || problemOf(error).code !== 'not-found') throw error;
  }
  // A tab with unsaved edits stays, since the trash hasn't got those.
  for (const tab of tabsIn(path)) if (!textAt(tab.path)?.dirty) removeTab(tab.path);
}

/** Unless it is `mended`, servers are asked for the edits that a rename needs: rust-analyzer gives them only then. */
export async function applyFileStep(documents: Documents, step: FileStep, mended: boolean): Promise<void> {
  const { path, options } = step;
  if (step.kind === 'delete') return remove(path, options);
  const replace = Boolean(options.overwrite);
  if (!replace && options.ignoreIfExists && (await existingAmong([path])).length > 0) return;
  if (replace) {
    const unsaved = tabsIn(path).find((tab) => textAt(tab.path)?.dirty);
    if (unsaved) throw new Failure('wrong-state', `${relativePath(unsaved.path)} has unsaved edits.`);
  }
  if (!textAt(path)) forgetFile(path);
  if (step.kind === 'rename') {
    if (step.from !== path)
      await tabsFollowed(documents, step.from, await moveForUser(step.from, path, { replace }, mended));
  } else {
    const made = await createEntry(path, step.folder ? 'folder' : 'file', { replace });
    if (!step.folder) await openFile(made, { background: true });
  }
  await Promise.all(tabsIn(path).map((tab) => textAt(tab.path)?.refresh()));
}
