import { batch, effect } from '@preact/signals';
import * as monaco from 'monaco-editor';
import type { SourceBreakpoint } from '#shared/debug/breakpoints.ts';
import type { Document } from '../../editor/monaco/documents.ts';
import { attempt } from '../../shell/commands.ts';
import { lookOf } from '../breakpoint-look.ts';
import { breakpointsIn, type Carried, carried, editBreakpoints, shownLine } from '../breakpoints.ts';

/** Hover texts are Markdown, and a condition must stay text. */
function plain(text: string): monaco.IMarkdownString {
  return { value: text.replace(/[!-/:-@[-`{-~]/g, '\\$&') };
}

function decorationFor(
  model: monaco.editor.ITextModel,
  breakpoint: SourceBreakpoint,
): monaco.editor.IModelDeltaDecoration {
  const { state, icon, status, options } = lookOf(breakpoint);
  const line = Math.min(shownLine(breakpoint), model.getLineCount());
  // Tied to the statement's first character, it moves down when a line is opened in front of it.
  const inline = breakpoint.column && (breakpoint.binding?.column ?? breakpoint.column);
  const column = inline || model.getLineFirstNonWhitespaceColumn(line) || 1;
  return {
    range: new monaco.Range(line, column, line, column + 1),
    options: {
      glyphMarginClassName: `codicon codicon-${icon} breakpoint breakpoint-${state}`,
      before: inline ? { content: '● ', inlineClassName: `inline-breakpoint inline-${state}` } : undefined,
      glyphMarginHoverMessage: [options, status].filter(Boolean).map(plain),
      stickiness: monaco.editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges,
    },
  };
}

/** Draws a file's breakpoints, and has them follow its edits. */
export function drawBreakpoints({ path, model, file }: Document): void {
  let marks: { id: string; decoration: string; start: monaco.IPosition; inline: boolean }[] = [];

  const startOf = (decoration: string): monaco.IPosition =>
    model.getDecorationRange(decoration)?.getStartPosition() ?? { lineNumber: 1, column: 1 };

  const stopDrawing = effect(() => {
    const own = breakpointsIn(path);
    const wanted = own.map((breakpoint) => decorationFor(model, breakpoint));
    const decorations = model.deltaDecorations(
      marks.map(({ decoration }) => decoration),
      wanted,
    );
    marks = own.map(({ id, column }, index) => {
      const decoration = decorations[index] ?? '';
      return { id, decoration, start: startOf(decoration), inline: column !== undefined };
    });
  });

  const settle = (): void => {
    const moved = breakpointsIn(path).filter(({ id }) => carried.peek().has(id));
    if (moved.length === 0) return;
    batch(() => {
      void attempt(() => editBreakpoints(moved));
      carried.value = new Map([...carried.peek()].filter(([id]) => !moved.some((one) => one.id === id)));
    });
  };

  model.onDidChangeContent(() => {
    const moves = marks.flatMap(({ id, decoration, start, inline }): [string, Carried][] => {
      const { lineNumber: line, column } = startOf(decoration);
      return line === start.lineNumber && (!inline || column === start.column)
        ? []
        : [[id, { line, column: inline ? column : undefined }]];
    });
    if (moves.length > 0) carried.value = new Map([...carried.peek(), ...moves]);
    // An undo or a reload can leave the text as it is on disk.
    queueMicrotask(() => file?.object.isDirty() || settle());
  });
  file?.object.onDidSave(settle);
  model.onWillDispose(stopDrawing);
}
