import { signal } from '@preact/signals';
import { Fragment, type JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon } from './button.tsx';
import { type Command, isEnabled, runCommand } from './commands.ts';
import { keyLabel, keysOf } from './keys.ts';

export type MenuItem =
  | (Command & {
      checked?: boolean;
      /** Stands above it, and names the group that it opens. */
      heading?: string | undefined;
    })
  | 'separator';

export interface Point {
  x: number;
  y: number;
}

const menu = signal<{ items: MenuItem[]; at: Point; opener: Element | null } | undefined>(undefined);

/** Lets the user choose one of several things, at a point or below an element. */
export function showChoices<T>(
  at: Point | Element,
  things: T[],
  title: (thing: T) => string,
  choose: (thing: T) => unknown,
): void {
  showMenu(
    at,
    things.map((thing) => ({ title: title(thing), run: () => choose(thing) })),
  );
}

/** Opens a menu at a point or below an element. Items that are `false` or not enabled are left out. */
export function showMenu(at: Point | Element, offered: (MenuItem | false | undefined)[]): void {
  const usable = offered.filter((item): item is MenuItem => item === 'separator' || Boolean(item && isEnabled(item)));
  const divides = (index: number): boolean =>
    usable.slice(0, index).some((item) => item !== 'separator') && (usable[index + 1] ?? 'separator') !== 'separator';
  const items = usable.filter((item, index) => item !== 'separator' || divides(index));
  const box = at instanceof Element ? at.getBoundingClientRect() : { left: at.x, bottom: at.y };
  if (items.length > 0) menu.value = { items, at: { x: box.left, y: box.bottom }, opener: document.activeElement };
}

function close(): void {
  const opener = menu.peek()?.opener;
  menu.value = undefined;
  if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
}

function onKeyDown(event: KeyboardEvent): void {
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
  const at = buttons.indexOf(document.activeElement as HTMLButtonElement);
  const next = { ArrowDown: (at + 1) % buttons.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (next !== undefined) buttons.at(next)?.focus({ preventScroll: true });
  else if (event.key === 'Escape' || event.key === 'Tab') close();
  else return;
  event.preventDefault();
}

export function Menu(): JSX.Element | null {
  const list = useRef<HTMLDivElement>(null);
  const open = menu.value;
  useLayoutEffect(() => {
    const element = list.current;
    if (!open || !element) return;
    element.style.left = `${Math.max(4, Math.min(open.at.x, innerWidth - element.offsetWidth - 4))}px`;
    element.style.top = `${Math.max(4, Math.min(open.at.y, innerHeight - element.offsetHeight - 4))}px`;
    element.querySelector('button')?.focus({ preventScroll: true });
    const outside = (event: PointerEvent): void => {
      if (!element.contains(event.target as Node)) close();
    };
    addEventListener('pointerdown', outside, true);
    return () => removeEventListener('pointerdown', outside, true);
  }, [open]);
  if (!open) return null;
  return (
    <div ref={list} class="menu" role="menu" onKeyDown={onKeyDown} onContextMenu={(event) => event.preventDefault()}>
      {open.items.map((item, index) =>
        item === 'separator' ? (
          <hr key={index} />
        ) : (
          <Fragment key={index}>
            {item.heading && (
              <div class="menu-heading" role="presentation" id={`menu-heading-${index}`}>
                {item.heading}
              </div>
            )}
            <button
              aria-describedby={item.heading && `menu-heading-${index}`}
              type="button"
              {...(item.checked === undefined
                ? { role: 'menuitem' }
                : { role: 'menuitemcheckbox', 'aria-checked': item.checked })}
              onPointerMove={(event) => event.currentTarget.focus({ preventScroll: true })}
              onClick={() => {
                close();
                runCommand(item);
              }}
            >
              <Icon name={item.checked ? 'check' : 'blank'} />
              <span>{item.title}</span>
              {keysOf(item)
                .slice(0, 1)
                .map((key) => (
                  <kbd key={key}>{keyLabel(key)}</kbd>
                ))}
            </button>
          </Fragment>
        ),
      )}
    </div>
  );
}
