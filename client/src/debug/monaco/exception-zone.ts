import { effect } from '@preact/signals';
import { h, render } from 'preact';
import type { CodeEditor } from '../../editor/monaco/editor.ts';
import { ExceptionCard } from '../exception.tsx';
import type { StopInEditor } from './stop-marks.ts';

/** Opens a gap below the line that threw, with the exception in it. */
export function showException(editor: CodeEditor, here: StopInEditor): void {
  effect(() => {
    const stop = here.value;
    if (stop?.snapshot.reason !== 'exception' || !stop.innermost || stop.threadId !== stop.snapshot.threadId) return;
    // A zone lies under the text and is hidden from screen readers, so it only keeps the room for an overlay.
    const card = Object.assign(document.createElement('div'), { className: 'exception-overlay' });
    const overlay = { getId: () => 'stillpoint.exception', getDomNode: () => card, getPosition: () => null };
    const zone = {
      afterLineNumber: stop.line,
      heightInPx: 0,
      domNode: document.createElement('div'),
      onDomNodeTop: (top: number) => card.style.setProperty('top', `${top}px`),
    };
    card.style.left = `${editor.getLayoutInfo().contentLeft}px`;
    render(h(ExceptionCard, { snapshot: stop.snapshot }), card);
    editor.addOverlayWidget(overlay);
    zone.heightInPx = card.offsetHeight;
    let id = '';
    editor.changeViewZones((zones) => {
      id = zones.addZone(zone);
    });
    const sizes = new ResizeObserver(() => {
      zone.heightInPx = card.offsetHeight;
      editor.changeViewZones((zones) => zones.layoutZone(id));
    });
    sizes.observe(card);
    return () => {
      sizes.disconnect();
      editor.changeViewZones((zones) => zones.removeZone(id));
      editor.removeOverlayWidget(overlay);
      render(null, card);
    };
  });
}
