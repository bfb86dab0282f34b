import * as monaco from 'monaco-editor';
import type { CodeEditor } from '../../editor/monaco/editor.ts';
import { visitsMenu } from '../../history/tracing.ts';
import { viewing } from '../../sharing/role.ts';
import { attempt } from '../../shell/commands.ts';
import { showMenu } from '../../shell/menu.tsx';
import { gutterMenu } from '../breakpoints/actions.ts';
import { breakpointsAt, toggleBreakpoint } from '../breakpoints/store.ts';
import { lineMenu } from '../jumps.ts';
import type { Shown } from './attach.ts';

const { GUTTER_GLYPH_MARGIN, GUTTER_LINE_NUMBERS } = monaco.editor.MouseTargetType;

/** Clicks and menus beside the line numbers. */
export function handleGutter(editor: CodeEditor, shown: Shown): void {
  const hint = editor.createDecorationsCollection();
  const placeOf = (
    { target }: monaco.editor.IEditorMouseEvent,
    types: monaco.editor.MouseTargetType[],
  ): [string, number] | undefined => {
    const document = shown.peek();
    const past =
      'detail' in target &&
      typeof target.detail === 'object' &&
      'isAfterLines' in target.detail &&
      target.detail.isAfterLines;
    return document && target.position && !past && types.includes(target.type)
      ? [document.path, target.position.lineNumber]
      : undefined;
  };

  editor.onMouseDown((mouse) => {
    const place = placeOf(mouse, [GUTTER_GLYPH_MARGIN]);
    // Monaco puts its light bulb here when the line has no room for it.
    if (viewing || !place || !mouse.event.leftButton || mouse.target.element?.className.includes('gutter-lightbulb'))
      return;
    hint.clear();
    void attempt(() => toggleBreakpoint(...place));
  });
  editor.onContextMenu((mouse) => {
    const place = placeOf(mouse, [GUTTER_GLYPH_MARGIN, GUTTER_LINE_NUMBERS]);
    if (place)
      showMenu(mouse.event.browserEvent, [
        ...(viewing ? [] : [...gutterMenu(...place), 'separator' as const, ...lineMenu(...place)]),
        'separator',
        ...visitsMenu(...place),
      ]);
  });
  editor.onMouseMove((mouse) => {
    const place = placeOf(mouse, [GUTTER_GLYPH_MARGIN, GUTTER_LINE_NUMBERS]);
    if (viewing || !place || breakpointsAt(...place).length > 0) return hint.clear();
    const options = { glyphMarginClassName: 'codicon codicon-debug-hint gutter-hint' };
    hint.set([{ range: new monaco.Range(place[1], 1, place[1], 1), options }]);
  });
  editor.onMouseLeave(() => hint.clear());
}
