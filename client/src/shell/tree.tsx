import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from './button.tsx';
import { attempt } from './commands.ts';
import { type MenuItem, showMenu } from './menu.tsx';
import { useVirtual } from './virtual.ts';

export const ROW_HEIGHT = 22;
const INDENT = 12;

export interface TreeRow {
  key: string;
  depth: number;
  /** Absent for a row that has no children. */
  open?: boolean | undefined;
  selected?: boolean;
  class?: string;
  attributes?: { title?: string | undefined; [data: `data-${string}`]: string | undefined };
  content(): ComponentChildren;
  toggle?(): unknown;
  /** A click or Enter. Without it, these toggle. */
  activate?(): unknown;
  /** What other keys do, by `KeyboardEvent.key`. */
  keys?: Record<string, (() => unknown) | undefined>;
  menu?(): (MenuItem | false | undefined)[];
}

interface Props {
  label: string;
  rows: TreeRow[];
  /** No row has children, so no room is kept for arrows. */
  flat?: boolean;
  /** The key of a row to bring into view whenever it changes. */
  reveal?: string | undefined;
}

function indexAfter(key: string, rows: TreeRow[], at: number, page: number): number | undefined {
  const depth = rows[at]?.depth ?? 0;
  const moves: Record<string, (() => number) | undefined> = {
    ArrowDown: () => at + 1,
    ArrowUp: () => at - 1,
    PageDown: () => at + page,
    PageUp: () => at - page,
    Home: () => 0,
    End: () => rows.length - 1,
    ArrowRight: () => (rows[at]?.open ? at + 1 : at),
    ArrowLeft: () => (depth === 0 ? at : rows.findLastIndex((row, index) => index < at && row.depth < depth)),
  };
  const index = moves[key]?.();
  return index === undefined ? undefined : Math.max(0, Math.min(rows.length - 1, index));
}

/** A tree of any length, given as its visible rows, that works by mouse and by keyboard. */
export function Tree({ label, rows, flat, reveal }: Props): JSX.Element {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [cursorKey, setCursorKey] = useState<string>();
  const virtual = useVirtual({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
  });
  const cursor = Math.max(
    0,
    rows.findIndex((row) => row.key === cursorKey),
  );

  const revealed = reveal === undefined ? -1 : rows.findIndex((row) => row.key === reveal);
  useLayoutEffect(() => {
    const box = scroller.current;
    const top = revealed * ROW_HEIGHT;
    if (!box || revealed < 0 || (top >= box.scrollTop && top + 2 * ROW_HEIGHT <= box.scrollTop + box.clientHeight))
      return;
    box.scrollTop = top - box.clientHeight / 3;
  }, [reveal, revealed]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const row = rows[cursor];
    if (!row || event.target !== scroller.current || event.ctrlKey || event.metaKey || event.altKey) return;
    const { key } = event;
    const toggles = key === (row.open ? 'ArrowLeft' : 'ArrowRight') && row.open !== undefined;
    const presses = key === 'Enter' || key === ' ';
    const action = row.keys?.[key] ?? (toggles ? row.toggle : presses ? (row.activate ?? row.toggle) : undefined);
    const next = indexAfter(key, rows, cursor, Math.floor((scroller.current?.clientHeight ?? 0) / ROW_HEIGHT));
    if (action) {
      void attempt(action);
    } else if (key === 'ContextMenu') {
      showMenu(document.getElementById(`${id}-${cursor}`) ?? { x: 0, y: 0 }, row.menu?.() ?? []);
    } else if (next !== undefined) {
      setCursorKey(rows[next]?.key);
      virtual.scrollToIndex(next);
    } else {
      return;
    }
    event.preventDefault();
  };

  return (
    <div
      ref={scroller}
      class="tree"
      role="tree"
      aria-label={label}
      aria-activedescendant={rows.length > 0 ? `${id}-${cursor}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="none" style={{ height: `${rows.length * ROW_HEIGHT}px` }}>
        {virtual.getVirtualItems().map(({ index }) => {
          const row = rows[index];
          if (!row) return null;
          return (
            // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the tree holds the focus and takes the keys
            <div
              key={row.key}
              id={`${id}-${index}`}
              role="treeitem"
              class={`row ${row.class ?? ''}${index === cursor ? ' cursor' : ''}`}
              style={{ top: `${index * ROW_HEIGHT}px`, paddingLeft: `${(flat ? 10 : 4) + row.depth * INDENT}px` }}
              aria-level={row.depth + 1}
              aria-expanded={row.open}
              aria-selected={row.selected}
              {...row.attributes}
              onClick={() => {
                setCursorKey(row.key);
                void attempt(() => (row.activate ?? row.toggle)?.());
              }}
              onContextMenu={(event) => {
                if (!row.menu) return;
                event.preventDefault();
                setCursorKey(row.key);
                showMenu(event, row.menu());
              }}
            >
              {!flat && <Icon name={row.open === undefined ? 'blank' : row.open ? 'chevron-down' : 'chevron-right'} />}
              {row.content()}
            </div>
          );
        })}
      </div>
    </div>
  );
}
