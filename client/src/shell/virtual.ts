import {
  elementScroll,
  observeElementOffset,
  observeElementRect,
  Virtualizer,
  type VirtualizerOptions,
} from '@tanstack/virtual-core';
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
