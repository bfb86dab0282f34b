import { computed } from '@preact/signals';
import * as monaco from 'monaco-editor';
import type { CodeEditor } from '../../editor/monaco/editor.ts';
import { type Hovered, hovered } from '../hover.tsx';
import { expressionAt } from '../source-words.ts';
import type { StopInEditor } from './stop-marks.ts';

/** Long enough to pass over a word, or to cross from the word into its popover. */
const HOVER_MS = 250;

function wordAt(editor: CodeEditor, { lineNumber, column }: monaco.IPosition): Hovered | undefined {
  const found = expressionAt(editor.getModel()?.getLineContent(lineNumber) ?? '', column - 1);
  const spot = found && editor.getScrolledVisiblePosition({ lineNumber, column: found.start + 1 });
  const box = editor.getDomNode()?.getBoundingClientRect();
  if (!found || !spot || !box) return undefined;
  return {
    expression: found.expression,
    left: box.left + spot.left,
    top: box.top + spot.top,
    bottom: box.top + spot.top + spot.height,
  };
}

/** While paused in this file, hovering shows values in place of types. */
export function followPointer(editor: CodeEditor, here: StopInEditor): void {
  const active = computed(() => here.value !== undefined);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let aim: Hovered | undefined;
  const hide = (): void => {
    clearTimeout(timer);
    aim = undefined;
    hovered.value = undefined;
  };
  const aimAt = (next: Hovered | undefined): void => {
    if (next && next.left === aim?.left && next.top === aim.top) return;
    aim = next;
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (!document.querySelector('.value-hover:is(:hover, :has(input)), .menu')) hovered.value = next;
    }, HOVER_MS);
  };

  active.subscribe((on) => editor.updateOptions({ hover: { enabled: on ? 'off' : 'on' } }));
  here.subscribe(hide);
  editor.onMouseMove(({ target }) => {
    if (!active.peek()) return;
    const onText = target.type === monaco.editor.MouseTargetType.CONTENT_TEXT;
    aimAt(onText ? wordAt(editor, target.range.getStartPosition()) : undefined);
  });
  editor.onMouseLeave(() => aimAt(undefined));
  editor.onKeyDown(hide);
  editor.onMouseDown(hide);
  editor.onDidScrollChange((change) => change.scrollTopChanged && hide());
}
