import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { settings } from '../settings/store.ts';
import { keepStroke, onStroke } from './early-keys.ts';
import { excerptOf, lineHeightOf, scrollToPlace, topLine } from './excerpt.ts';
import { currentGroup, type Position, showTab, type Tab, wanted } from './tabs.ts';
import { keepView, viewOf } from './views.ts';

/** Where the editor will put its cursor. */
function placeIn(path: string, group: number): Position & { asked: boolean } {
  const { line, column = 1 } = (wanted.value?.path === path && wanted.value.group === group && wanted.value) || {};
  return line ? { line, column, asked: true } : { line: 1, column: 1, ...viewOf(path, group), asked: false };
}

/** The file as plain text, where Monaco will show it. It takes clicks and keys on Monaco's behalf. */
export function Preview({ tab: { path, text }, group }: { tab: Tab; group: number }): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const fontSize = settings.value['editor.fontSize'];
  const height = lineHeightOf(fontSize);
  const { line, asked } = placeIn(path, group);
  const top = viewOf(path, group)?.top ?? 1;
  const { first, text: shown, numbers, numbersWidth } = excerptOf(text, { line, top, asked });

  useLayoutEffect(() => {
    if (box.current) scrollToPlace(box.current, first, height, { line, top, asked });
  }, [path, top, line, asked, first, height]);

  useLayoutEffect(
    () =>
      onStroke((stroke, focused) => {
        if (focused !== document.body || currentGroup.peek() !== group) return false;
        keepStroke(path, placeIn(path, group), stroke);
        return true;
      }),
    [path, group],
  );

  const putCursor = (): void => {
    const { focusNode, focusOffset = 0 } = getSelection() ?? {};
    if (!box.current || focusNode?.parentElement !== box.current.lastElementChild) return;
    const before = shown.slice(0, focusOffset).split('\n');
    const place = { line: first + before.length - 1, column: (before.at(-1)?.length ?? 0) + 1 };
    keepStroke(path, place);
    // Else the clicked line would be brought to the middle, here and in the editor.
    keepView(path, group, { ...place, top: topLine(box.current, first, height) }, true);
    showTab(path, { ...place, group, focus: true });
  };

  return (
    <div
      ref={box}
      class="cover plain-text"
      style={{ fontSize, lineHeight: `${height}px` }}
      aria-busy="true"
      onPointerUp={putCursor}
    >
      <pre class="preview-numbers" style={{ width: numbersWidth }} aria-hidden="true">
        {numbers}
      </pre>
      <pre>{shown}</pre>
    </div>
  );
}
