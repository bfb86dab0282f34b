import {
  elementScroll,
  observeElementOffset,
  observeElementRect,
  Virtualizer,
  type VirtualizerOptions,
} from '@tanstack/virtual-core';
import type { RefObject } from 'preact';
import { useLayoutEffect, useReducer, useState } from 'preact/hooks';

type Options = Pick<
  VirtualizerOptions<HTMLElement, HTMLElement>,
  'count' | 'getScrollElement' | 'estimateSize' | 'getItemKey'
>;

/** Rows kept beyond each edge. Generous, so that ordinary lists are whole in the page, for searching and screen readers. */
const OVERSCAN = 60;

/** Tells which rows of a long list to render, and where. */
export function useVirtual(options: Options): Virtualizer<HTMLElement, HTMLElement> {
  const [, update] = useReducer<number, void>((count) => count + 1, 0);
  const all = {
    ...options,
    overscan: OVERSCAN,
    initialRect: { width: 300, height: 600 },
    observeElementRect,
    observeElementOffset,
    scrollToFn: elementScroll,
    onChange: () => update(),
  };
  const [virtualizer] = useState(() => new Virtualizer<HTMLElement, HTMLElement>(all));
  virtualizer.setOptions(all);
  useLayoutEffect(() => virtualizer._didMount(), [virtualizer]);
  useLayoutEffect(() => virtualizer._willUpdate());
  return virtualizer;
}

/** The window moves this many rows at a time, so most scrolling renders nothing. */
const STEP = 20;

/** The indexes to render of rows that have one height, which takes no work for each row. */
export function useWindow(scroller: RefObject<HTMLElement | null>, count: number, rowHeight: number): number[] {
  const [top, setTop] = useState(0);
  const [fitting, setFitting] = useState(30);
  useLayoutEffect(() => {
    const box = scroller.current;
    if (!box) return undefined;
    const measure = (): void => {
      setTop(Math.round(box.scrollTop / rowHeight / STEP) * STEP);
      setFitting(Math.ceil(box.clientHeight / rowHeight));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(box);
    box.addEventListener('scroll', measure, { passive: true });
    return () => {
      observer.disconnect();
      box.removeEventListener('scroll', measure);
    };
  }, [scroller, rowHeight]);
  const first = Math.max(0, Math.min(top, count - fitting) - OVERSCAN);
  return Array.from({ length: Math.min(count, top + fitting + OVERSCAN) - first }, (_, offset) => first + offset);
}
