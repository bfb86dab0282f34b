import { effect } from '@preact/signals';
import * as monaco from 'monaco-editor';
import type { SourceBreakpoint } from '#shared/debug/breakpoints.ts';
import type { Document } from '../../editor/monaco/documents.ts';
import { lookOf } from '../breakpoints/look.ts';
import { breakpointsIn, shownLine } from '../breakpoints/store.ts';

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

export function drawBreakpoints({ path, model }: Document): void {
  let decorations: string[] = [];
  const draw = (): void => {
    const wanted = breakpointsIn(path).map((breakpoint) => decorationFor(model, breakpoint));
    if (wanted.length + decorations.length > 0) decorations = model.deltaDecorations(decorations, wanted);
  };
  model.onWillDispose(effect(draw));
  // Monaco moves decorations by rules of its own, which a replaced line defeats.
  model.onDidChangeContent(() => queueMicrotask(() => model.isDisposed() || draw()));
}
