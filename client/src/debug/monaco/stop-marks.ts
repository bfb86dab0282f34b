import { computed, effect, type ReadonlySignal } from '@preact/signals';
import * as monaco from 'monaco-editor';
import type { CodeEditor } from '../../editor/monaco/editor.ts';
import { tabPathOf } from '../sources.ts';
import { type ShownStop, shownStop } from '../stop.ts';
import { inlineValuesAt } from '../values/inline.ts';
import type { Shown } from './attach.ts';
import { markGroups } from './mark-groups.ts';
import { editedLine } from './running-lines.ts';

type Decoration = monaco.editor.IModelDeltaDecoration;

type Placed = Omit<ShownStop, 'session' | 'current'> & { line: number; model: monaco.editor.ITextModel };
export type StopInEditor = ReadonlySignal<Placed | undefined>;

/** The stop, if its frame is in the document on screen. It changes only with the frame or the document. */
export function stopIn(shown: Shown): StopInEditor {
  // Moments share the frames that are equal.
  const shownFrame = computed(() => shownStop.value?.frame);
  const moment = computed(() => shownStop.value?.recorded && shownStop.value.snapshot);
  return computed(() => {
    void moment.value;
    const [frame, document, stop] = [shownFrame.value, shown.value, shownStop.peek()];
    if (!frame || !stop || !document || document.model.isDisposed()) return undefined;
    if (tabPathOf(stop.session.id, frame.source) !== document.path) return undefined;
    return {
      ...stop,
      model: document.model,
      line: stop.recorded
        ? Math.max(1, Math.min(frame.line, document.model.getLineCount()))
        : editedLine(document, frame.line),
    };
  });
}

function lineMark(line: number, { innermost, snapshot }: Placed): Decoration {
  const kind = !innermost ? 'caller' : snapshot.reason === 'exception' ? 'thrown' : 'top';
  return {
    range: new monaco.Range(line, 1, line, 1),
    options: {
      isWholeLine: true,
      className: `paused-line paused-${kind}`,
      glyphMarginClassName: `stop-arrow stop-arrow-${kind}`,
      stickiness: monaco.editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges,
    },
  };
}

function inlineValues(model: monaco.editor.ITextModel, paused: number, functionName: string): Decoration[][] {
  const placed = inlineValuesAt((line) => model.getLineContent(line), paused, functionName);
  return [...placed].map(([line, values]) =>
    values.map(({ text, changed }, index): Decoration => {
      const end = model.getLineMaxColumn(line);
      return {
        range: new monaco.Range(line, end, line, end),
        options: {
          showIfCollapsed: true,
          after: {
            content: `${index === 0 ? '    ' : '  '}${text}`,
            inlineClassName: changed ? 'inline-value changed' : 'inline-value',
            cursorStops: monaco.editor.InjectedTextCursorStops.None,
          },
        },
      };
    }),
  );
}

/** Marks the paused line and writes values beside the code. */
export function drawStop(editor: CodeEditor, here: StopInEditor): void {
  const draw = markGroups(editor);
  effect(() => {
    const stop = here.value;
    draw(stop ? [[lineMark(stop.line, stop)], ...inlineValues(stop.model, stop.line, stop.frame?.name ?? '')] : []);
    // Monaco would wait for the next frame. A microtask from now the cursor has moved too, so one rendering does.
    if (stop) queueMicrotask(() => editor.render());
  });
}
