import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { TabList, type TabListProps } from '../shell/tab-list.tsx';

export interface Tab {
  key: string;
  name: string;
}

/** A row of tabs that may be wider than its embed. */
export function Tabs(props: TabListProps): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  // Not `scrollIntoView`, which would scroll the page around the embed too.
  useLayoutEffect(() => {
    const [box, tab] = [list.current, list.current?.querySelector<HTMLElement>('[aria-selected=true]')];
    if (box && tab)
      box.scrollLeft = Math.min(
        tab.offsetLeft,
        Math.max(box.scrollLeft, tab.offsetLeft + tab.offsetWidth - box.clientWidth),
      );
  }, [props.chosen]);
  return <TabList {...props} list={list} />;
}
