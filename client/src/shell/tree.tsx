import { Component, type ComponentChildren, type JSX } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Icon } from './button.tsx';
import { attempt } from './commands.ts';
import { type MenuItem, showMenu } from './menu.tsx';
import { familyOf, TreeCursor, type TreeItem } from './tree-cursor.ts';
import { useWindow } from './virtual.ts';

export const ROW_HEIGHT = 22;
const INDENT = 12;

export interface TreeRow extends TreeItem {
  /** Absent for a row that has no children. */
  open?: boolean | undefined;
  selected?: boolean;
  class?: string;
  attributes?: {
    title?: string | undefined;
    draggable?: boolean;
    'aria-description'?: string | undefined;
    [data: `data-${string}`]: string | undefined;
  };
  content(): ComponentChildren;
  /** All that `content` depends on. While it stays the same, the content isn't made again. */
  look?: string | undefined;
  toggle?(): unknown;
  /** A click or Enter. Without it, these toggle. */
  activate?(): unknown;
  /** What other keys do, by `KeyboardEvent.key`. */
  keys?: Record<string, (() => unknown) | undefined>;
  menu?(): (MenuItem | false | undefined)[];
}

interface Props {
  label: string;
  /** No row has children, so no room is kept for arrows. */
  flat?: boolean;
  /** The key of a row to bring into view whenever it changes. */
  reveal?: string | undefined;
}

interface LongProps<T> extends Props {
  /** Give the same array until the rows change: only then is anything done for each. */
  items: readonly T[];
  /** Called only for the rows that are in or near view. */
  rowOf(item: T): TreeRow;
  cursor: TreeCursor;
  /** Several rows can be marked, with Shift and with Ctrl or ⌘. */
  multiple?: boolean;
}

function scrollTo(box: HTMLElement, index: number): void {
  const top = index * ROW_HEIGHT;
  const nearest = Math.min(top, Math.max(box.scrollTop, top + ROW_HEIGHT - box.clientHeight));
  box.scrollTop = Math.abs(nearest - box.scrollTop) > box.clientHeight ? top - box.clientHeight / 3 : nearest;
}

class Content extends Component<{ row: TreeRow; flat: boolean | undefined }> {
  override shouldComponentUpdate({ row, flat }: this['props']): boolean {
    const was = this.props;
    return row.look === undefined || row.look !== was.row.look || row.open !== was.row.open || flat !== was.flat;
  }

  override render({ row, flat }: this['props']): JSX.Element {
    return (
      <>
        {!flat && <Icon name={row.open === undefined ? 'blank' : row.open ? 'chevron-down' : 'chevron-right'} />}
        {row.content()}
      </>
    );
  }
}

/** A tree, given as its visible rows, that works by mouse and by keyboard. */
export function Tree({ rows, ...props }: Props & { rows: TreeRow[] }): JSX.Element {
  const [cursor] = useState(() => new TreeCursor());
  return <LongTree {...props} items={rows} rowOf={(row) => row} cursor={cursor} />;
}

/** The same, for so many rows that they are made only as they are shown. */
export function LongTree<T extends TreeItem>(props: LongProps<T>): JSX.Element {
  const { label, items, rowOf, cursor, multiple, flat, reveal } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const family = useMemo(() => familyOf(items), [items]);
  const at = cursor.indexIn(items);
  const shown = useWindow(scroller, items.length, ROW_HEIGHT);
  // The cursor's row stays in the page, for screen readers and for a field in it.
  if (items.length > 0 && !shown.includes(at)) shown.splice(at < (shown[0] ?? 0) ? 0 : shown.length, 0, at);
  const element = (index: number): HTMLElement | null => document.getElementById(`${id}-${index}`);

  const revealed = useMemo(
    () => (reveal === undefined ? -1 : items.findIndex(({ key }) => key === reveal)),
    [items, reveal],
  );
  useLayoutEffect(() => {
    const box = scroller.current;
    const top = revealed * ROW_HEIGHT;
    if (!box || revealed < 0 || (top >= box.scrollTop && top + 2 * ROW_HEIGHT <= box.scrollTop + box.clientHeight))
      return;
    box.scrollTop = top - box.clientHeight / 3;
  }, [reveal, revealed]);

  // Each move of the cursor makes a new set of marks, and is followed once, as soon as its row is there.
  const followed = useRef<unknown>(undefined);
  const marked = cursor.marked.value;
  useLayoutEffect(() => {
    if (!scroller.current || followed.current === marked || !items[at] || items[at].key !== cursor.key.peek()) return;
    followed.current = marked;
    scrollTo(scroller.current, at);
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    const index = cursor.indexIn(items);
    const row = items[index] && rowOf(items[index]);
    if (!row || event.target !== scroller.current || event.ctrlKey || event.metaKey || event.altKey) return;
    const { key } = event;
    const page = Math.floor((scroller.current?.clientHeight ?? 0) / ROW_HEIGHT);
    const moves: Record<string, number | undefined> = {
      ArrowDown: index + 1,
      ArrowUp: index - 1,
      PageDown: index + page,
      PageUp: index - page,
      Home: 0,
      End: items.length - 1,
      ArrowRight: family.parent(index + 1) === index ? index + 1 : index,
      ArrowLeft: family.parent(index) < 0 ? index : family.parent(index),
    };
    const toggles = key === (row.open ? 'ArrowLeft' : 'ArrowRight') && row.open !== undefined;
    const presses = key === 'Enter' || key === ' ';
    const action = row.keys?.[key] ?? (toggles ? row.toggle : presses ? (row.activate ?? row.toggle) : undefined);
    const next = moves[key];
    if (action) {
      void attempt(action);
    } else if (key === 'ContextMenu' || (key === 'F10' && event.shiftKey)) {
      showMenu(element(index) ?? { x: 0, y: 0 }, row.menu?.() ?? []);
    } else if (next !== undefined) {
      const marking = multiple && event.shiftKey ? 'range' : undefined;
      cursor.moveTo(items, Math.max(0, Math.min(items.length - 1, next)), marking);
    } else if (/^\S$/u.test(key)) {
      const textOf = (other: number): string => element(other)?.textContent?.trimStart() ?? '';
      cursor.moveTo(items, cursor.type(key, items, textOf, event.timeStamp));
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
      aria-multiselectable={multiple}
      aria-activedescendant={items.length > 0 ? `${id}-${at}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="none" style={{ height: `${items.length * ROW_HEIGHT}px` }}>
        {shown.map((index) => {
          const row = items[index] && rowOf(items[index]);
          if (!row) return null;
          return (
            // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the tree holds the focus and takes the keys
            <div
              key={row.key}
              id={`${id}-${index}`}
              role="treeitem"
              class={`row ${row.class ?? ''}${index === at ? ' cursor' : ''}`}
              style={{ top: `${index * ROW_HEIGHT}px`, paddingLeft: `${(flat ? 10 : 4) + row.depth * INDENT}px` }}
              aria-level={row.depth + 1}
              aria-posinset={family.place(index)}
              aria-setsize={family.siblings(index)}
              aria-expanded={row.open}
              aria-selected={marked.size > 0 ? marked.has(row.key) : row.selected}
              {...row.attributes}
              onClick={({ shiftKey, ctrlKey, metaKey }) => {
                const marking = shiftKey ? 'range' : ctrlKey || metaKey ? 'toggle' : undefined;
                cursor.moveTo(items, index, multiple ? marking : undefined);
                if (!multiple || !marking) void attempt(() => (row.activate ?? row.toggle)?.());
              }}
              onContextMenu={(event) => {
                if (!row.menu) return;
                event.preventDefault();
                if (!marked.has(row.key)) cursor.moveTo(items, index);
                showMenu(event, row.menu());
              }}
            >
              <Content row={row} flat={flat} />
            </div>
          );
        })}
      </div>
    </div>
  );
}
