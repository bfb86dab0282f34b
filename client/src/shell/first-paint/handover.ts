import { onStroke, repeatStroke } from '../../editor/early-keys.ts';

/** An event of the window. The first paint is a script of its own, which shares no state with the shell. */
export const SHELL_SHOWN = 'shell-shown';

/** Keeps clicks in `text`, keys and pastes, and repeats them on the shell's preview, which has the same text. */
export function keepInput(text: HTMLElement): void {
  const kept: ((preview: Element) => void)[] = [];
  const stop = onStroke((stroke) => {
    kept.push(() => repeatStroke(stroke));
    return true;
  });
  text.parentElement?.addEventListener('pointerup', () => {
    const { focusNode, focusOffset = 0 } = getSelection() ?? {};
    if (focusNode?.parentElement !== text) return;
    kept.push((preview) => {
      getSelection()?.collapse(preview.lastElementChild?.firstChild ?? null, focusOffset);
      preview.dispatchEvent(new PointerEvent('pointerup'));
    });
  });
  addEventListener(SHELL_SHOWN, () => {
    stop();
    const preview = document.querySelector('.plain-text');
    if (preview) for (const repeat of kept.splice(0)) repeat(preview);
  });
}
