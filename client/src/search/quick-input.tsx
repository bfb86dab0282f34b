import './quick.css';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { keyOn } from '#shared/keys.ts';
import { viewing } from '../sharing/role.ts';
import { commandTip, Icon } from '../shell/button.tsx';
import { runCommand } from '../shell/commands.ts';
import { chordOf, keyLabel, keysOf, onMac } from '../shell/keys.ts';
import {
  accept,
  answer,
  box,
  cancel,
  chosen,
  movedTo,
  provider,
  type QuickItem,
  session,
  take,
  type,
  typed,
} from './quick.ts';
import { quickCommands } from './quick-commands.ts';

const PAGE = 12;
/** Rows rendered beyond the chosen one or the scrolled place. A key repaints them all, so they are few. */
const AHEAD = 16;
const ROW_HEIGHT = 26;
const MOVES: Record<string, number | undefined> = { ArrowDown: 1, ArrowUp: -1, PageDown: PAGE, PageUp: -PAGE };

function marked(text: string, marks: number[] = []): ComponentChildren {
  const places = new Set(marks);
  const parts: ComponentChildren[] = [];
  for (let start = 0, end = 1; start < text.length; end++) {
    if (end < text.length && places.has(end) === places.has(start)) continue;
    parts.push(places.has(start) ? <mark>{text.slice(start, end)}</mark> : text.slice(start, end));
    start = end;
  }
  return parts;
}

function Option({
  item,
  index,
  count,
  selected,
}: {
  item: QuickItem;
  index: number;
  count: number;
  selected: boolean;
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the input holds the focus and takes the keys
    <div
      id={`quick-${index}`}
      role="option"
      aria-selected={selected}
      aria-checked={item.checked || undefined}
      aria-disabled={item.disabled || undefined}
      aria-posinset={index + 1}
      aria-setsize={count}
      onClick={() => take(item)}
    >
      {item.icon && <Icon name={item.icon} />}
      <span class="quick-label">{marked(item.label, item.labelMarks)}</span>
      <span class="quick-detail">{marked(item.detail ?? '', item.detailMarks)}</span>
      {item.note && <span class="quick-note">{item.note}</span>}
      {item.keys?.map((key) => (
        <kbd key={key}>{keyLabel(key)}</kbd>
      ))}
    </div>
  );
}

function move(by: number): void {
  const { items } = answer.peek();
  const to = chosen.peek() + by;
  const index = Math.abs(by) === 1 ? (to + items.length) % items.length : Math.max(0, Math.min(items.length - 1, to));
  movedTo.value = items[index]?.key;
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.isComposing) return;
  const by = MOVES[event.key];
  if (by) move(by);
  else if (event.key === 'Enter') accept();
  else if (event.key !== 'Tab') return;
  event.preventDefault();
}

/** Commands don't run while a dialog is open, but the box's own keys turn it to another list, or go down this one. */
function onOwnKey(event: KeyboardEvent): void {
  if (!(event.target as Element).closest?.('.quick') || session.peek()?.only) return;
  const pressed = (key: string): boolean => keyOn(onMac, key) === chordOf(event);
  const command = Object.values(quickCommands).find((one) => keysOf(one).some(pressed));
  if (command === quickCommands.openFile && !/^[>:]/.test(typed.peek())) move(1);
  else if (command) runCommand(command);
}

function Options(): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const { items } = answer.value;
  const at = chosen.value;
  useLayoutEffect(() => {
    if (at > 0) list.current?.children[at]?.scrollIntoView({ block: 'nearest' });
    else if (scrolled > 0) list.current?.scrollTo(0, 0);
  }, [at, items]);
  const shown = items.slice(0, Math.max(at, scrolled) + AHEAD);
  return (
    <div
      ref={list}
      id="quick-list"
      role="listbox"
      aria-label="Results"
      tabIndex={-1}
      hidden={items.length === 0}
      data-answers={answer.value.to}
      style={{ '--rest': `${(items.length - shown.length) * ROW_HEIGHT}px` }}
      onScroll={(event) => setScrolled(Math.ceil(event.currentTarget.scrollTop / ROW_HEIGHT))}
    >
      {shown.map((item, index) => (
        <Option key={index} item={item} index={index} count={items.length} selected={index === at} />
      ))}
    </div>
  );
}

function Box(): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    box.show = () => {
      if (input.current) input.current.value = typed.peek();
      if (!dialog.current?.open) dialog.current?.showModal();
    };
    box.hide = () => dialog.current?.close();
    addEventListener('keydown', onOwnKey, { capture: true });
    return () => removeEventListener('keydown', onOwnKey, { capture: true });
  }, []);
  const { items, message, busy } = answer.value;
  const placeholder = provider.value?.placeholder;
  const listed = Boolean(session.value) && items.length > 0;
  return (
    <dialog
      ref={dialog}
      class="quick"
      aria-label="Quick input"
      onCancel={cancel}
      onMouseDown={(event) => {
        if (event.target !== input.current) event.preventDefault();
        if (event.target === dialog.current) cancel();
      }}
    >
      <div class={busy ? 'quick-field busy' : 'quick-field'}>
        <input
          ref={input}
          role="combobox"
          aria-label={placeholder}
          aria-expanded={listed}
          aria-controls="quick-list"
          aria-autocomplete="list"
          aria-activedescendant={listed ? `quick-${chosen.value}` : undefined}
          placeholder={placeholder}
          autocomplete="off"
          spellcheck={false}
          onInput={(event) => type(event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
      </div>
      {session.value && <Options />}
      {session.value && <p role="status">{message}</p>}
    </dialog>
  );
}

/** The button in the top bar that opens quick open, and the box itself. */
export function QuickInput(): JSX.Element {
  const { openFile } = quickCommands;
  const [key] = keysOf(openFile);
  if (viewing) return <Box />;
  return (
    <>
      <button
        type="button"
        class="quick-button"
        aria-label="Go to File"
        title={commandTip(openFile)}
        onClick={() => runCommand(openFile)}
      >
        <Icon name="search" />
        <span>Go to File</span>
        {key && <kbd data-key={keyLabel(key)} />}
      </button>
      <Box />
    </>
  );
}
