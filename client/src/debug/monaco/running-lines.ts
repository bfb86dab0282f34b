import { follow } from '#shared/debug/following.ts';
import { linesOf } from '#shared/text/lines.ts';
import type { Document } from '../../editor/monaco/documents.ts';
import { earlierLines } from '../jumps.ts';
import { editedSources } from '../older-code.tsx';
import { savedLines } from './saved-lines.ts';

/** The file's lines, if the editor's differ from them. */
function linesOnDisk({ model, file }: Document): string[] | undefined {
  return file?.object.isDirty() ? savedLines(model) : undefined;
}

/** The lines of the running code, if the editor's differ from them. */
function linesRunning(document: Document): string[] | undefined {
  const ran = editedSources.value.find(({ path }) => path === document.path)?.runningText;
  return ran === undefined ? linesOnDisk(document) : linesOf(ran);
}

/** Where a line of the running code is in the editor, which may have been edited since. */
export function editedLine(document: Document, line: number): number {
  const { model } = document;
  const before = linesRunning(document);
  const moved = before ? follow(before, model.getLinesContent())({ line }).line : line;
  return Math.max(1, Math.min(moved, model.getLineCount()));
}

/** The other way, for the commands that take the program to a line of the editor. */
export function offerEarlierLines(document: Document): void {
  const { path, model } = document;
  const within = (before: string[] | undefined, line: number): number =>
    before ? follow(model.getLinesContent(), before)({ line }).line : line;
  earlierLines.set(path, (line) => ({
    saved: within(linesOnDisk(document), line),
    running: within(linesRunning(document), line),
  }));
  model.onWillDispose(() => earlierLines.delete(path));
}
