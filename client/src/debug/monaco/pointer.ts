import { computed } from '@preact/signals';
import * as monaco from 'monaco-editor';
import type { CodeEditor } from '../../editor/monaco/editor.ts';
import { type Hovered, hoverAim } from '../values/hover.tsx';
import { expressionAt } from '../values/source-words.ts';
import type { StopInEditor } from './stop-marks.ts';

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
  const { aimAt, hide } = hoverAim();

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
