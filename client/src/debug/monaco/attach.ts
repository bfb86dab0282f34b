import './editor-marks.css';
import type { ReadonlySignal } from '@preact/signals';
import type { Document } from '../../editor/monaco/documents.ts';
import type { CodeEditor } from '../../editor/monaco/editor.ts';
import { viewing } from '../../sharing/role.ts';
import { addEditorActions } from './actions.ts';
import { drawBreakpoints } from './breakpoint-marks.ts';
import { trackBreakpoints } from './breakpoint-tracking.ts';
import { showException } from './exception-zone.ts';
import { handleGutter } from './gutter.ts';
import { followPointer } from './pointer.ts';
import { offerEarlierLines } from './running-lines.ts';
import { keepSavedLines } from './saved-lines.ts';
import { drawStop, stopIn } from './stop-marks.ts';

export type Shown = ReadonlySignal<Document | undefined>;

/** Adds to a document what debugging keeps in it, whichever editors show it. */
export function attachDocument(document: Document): void {
  // First, so that it hears of a save before those that read it.
  keepSavedLines(document);
  trackBreakpoints(document);
  drawBreakpoints(document);
  offerEarlierLines(document);
}

/** Adds to an editor everything that debugging shows in it. */
export function attachDebugger(editor: CodeEditor, shown: Shown): void {
  handleGutter(editor, shown);
  if (!viewing) addEditorActions(editor);
  const here = stopIn(shown);
  drawStop(editor, here);
  showException(editor, here);
  followPointer(editor, here);
}
