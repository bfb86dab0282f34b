import '../git.css';
import { computed, effect } from '@preact/signals';
import * as monaco from 'monaco-editor';
import { linesOf } from '#shared/text/lines.ts';
import type { Document } from '../../editor/monaco/documents.ts';
import { type Hunk, hunksOf } from '../hunks.ts';
import { headText, headVersion } from '../store.ts';

/** Marks move with the text by themselves, so they are worked out anew only this often. */
const REDRAW_MS = 150;

const COLOURS = { added: '#2da44e99', modified: '#3b82f699', deleted: '#e0303e99' };

function decorationOf({ kind, first, last }: Hunk): monaco.editor.IModelDeltaDecoration {
  return {
    range: new monaco.Range(first || 1, 1, last || 1, 1),
    options: {
      isWholeLine: true,
      linesDecorationsClassName: `git-line git-line-${kind}${first === 0 ? ' git-line-top' : ''}`,
      linesDecorationsTooltip: { added: 'Added', modified: 'Changed', deleted: 'Lines were deleted here' }[kind],
      overviewRuler: { color: COLOURS[kind], position: monaco.editor.OverviewRulerLane.Left },
    },
  };
}

/** Marks in the gutter the lines that differ from HEAD. */
export function drawChanges({ path, model, file }: Document): void {
  if (!file) return;
  let before: string[] | undefined;
  let drawn: string[] = [];
  let timer: number | undefined;
  const draw = (): void => {
    timer = undefined;
    if (model.isDisposed()) return;
    drawn = model.deltaDecorations(drawn, before ? hunksOf(before, model.getLinesContent()).map(decorationOf) : []);
  };
  const version = computed(() => headVersion(path));
  const stop = effect(() => {
    let current = true;
    void (version.value ? headText(path).catch(() => undefined) : Promise.resolve(undefined)).then((text) => {
      if (!current) return;
      before = text === undefined ? undefined : linesOf(text);
      draw();
    });
    return () => {
      current = false;
    };
  });
  model.onDidChangeContent(() => {
    if (before && timer === undefined) timer = setTimeout(draw, REDRAW_MS);
  });
  model.onWillDispose(stop);
}
