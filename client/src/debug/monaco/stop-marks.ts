import { computed, effect, type ReadonlySignal } from '@preact/signals';
import * as monaco from 'monaco-editor';
import type { CodeEditor } from '../../editor/monaco/editor.ts';
import { placeNames } from '../source-words.ts';
import { tabPathOf } from '../sources.ts';
import { type ShownStop, shownStop } from '../stop.ts';
import { variableValues } from '../values.ts';
import type { Shown } from './attach.ts';
import { editedLine } from './running-lines.ts';

type Decoration = monaco.editor.IModelDeltaDecoration;

/** Beside the code a value is a reminder; the panel and the hover have the whole of it. */
const INLINE_CHARACTERS = 40;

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

function inlineValues(model: monaco.editor.ITextModel, paused: number, functionName: string): Decoration[] {
  const { rows, changed } = variableValues.value;
  // Inner scopes come first, and their names win.
  const locals = new Map(
    rows
      .filter(
        ({ depth, kind, onDemand, variable }) =>
          depth === 1 &&
          kind === 'variable' &&
          !onDemand &&
          !/^\[?(async ?)?(generator)?(function|class)\b/i.test(variable.value),
      )
      .map((row) => [row.variable.name, row] as const)
      .reverse(),
  );
  const placed = placeNames((line) => model.getLineContent(line), paused, new Set(locals.keys()), functionName);
  const isLong = (name: string): boolean => (locals.get(name)?.variable.value.length ?? 0) > INLINE_CHARACTERS / 2;
  return [...placed].flatMap(([line, names]) =>
    // Short values first, so that a long one pushes no other out of view.
    names
      .sort((a, b) => Number(isLong(a)) - Number(isLong(b)))
      .map((name, index): Decoration => {
        const { path = '', variable } = locals.get(name) ?? {};
        const value = variable?.value.replace(/\s+/g, ' ') ?? '';
        const content = `${name}: ${value.length > INLINE_CHARACTERS ? `${value.slice(0, INLINE_CHARACTERS)}…` : value}`;
        const end = model.getLineMaxColumn(line);
        return {
          range: new monaco.Range(line, end, line, end),
          options: {
            showIfCollapsed: true,
            after: {
              content: `${index === 0 ? '    ' : '  '}${content}`,
              inlineClassName: changed.has(path) ? 'inline-value changed' : 'inline-value',
              cursorStops: monaco.editor.InjectedTextCursorStops.None,
            },
          },
        };
      }),
  );
}

/** Marks the paused line and writes values beside the code. */
export function drawStop(editor: CodeEditor, here: StopInEditor): void {
  const marks = editor.createDecorationsCollection();
  effect(() => {
    const stop = here.value;
    marks.set(stop ? [lineMark(stop.line, stop), ...inlineValues(stop.model, stop.line, stop.frame?.name ?? '')] : []);
    // Monaco would wait for the next frame, and the line would trail the panels.
    if (stop) editor.render();
  });
}
