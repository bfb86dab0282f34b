// Coloured code with breakpoints, the paused line and values, without an editor.
import './code-view.css';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { editorText } from '#shared/text/lines.ts';
import { ExceptionCard } from '../debug/exception.tsx';
import { shownStop } from '../debug/stop.ts';
import { hoverAim, hovered } from '../debug/values/hover.tsx';
import { type InlineValue, inlineValuesAt } from '../debug/values/inline.ts';
import { useWindow } from '../shell/virtual.ts';
import { colourLines } from './colouring/colour.ts';
import { Coloured } from './colouring/coloured.tsx';
import { offsetAt, wordAt } from './pointing.ts';

/** As in the editor, which may take this view's place. */
const LINE_HEIGHT = 20;
const PADDING = 8;
/** Laying out a line of megabytes would freeze the page. */
const LONGEST_LINE = 10_000;

interface Props {
  /** A file's name or a language's id, which decides the colours. */
  name: string;
  text: string;
  breakpoints: ReadonlySet<number>;
  /** The only lines at which a breakpoint can be hit, where that is known. */
  reached?: ReadonlySet<number>;
  onToggle(line: number): unknown;
  /** The line of the shown frame, if that is in this file. */
  paused?: number | undefined;
  /** Each new object brings its line into view. */
  reveal?: { line: number } | undefined;
  /** The reader has clicked in the text, or pressed Enter there. */
  onEdit?: ((at: { line: number; column: number }) => void) | undefined;
}

function linesOf(text: string): string[] {
  const lines = editorText(text).replace(/\n$/, '').split('\n');
  return lines.map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
}

/** Not `scrollIntoView`, which would scroll the page around the embed too. */
function bringIntoView(box: HTMLElement, line: number): void {
  const top = PADDING + (line - 1) * LINE_HEIGHT;
  const margin = Math.min(2 * LINE_HEIGHT, box.clientHeight / 4);
  const nearest = Math.min(top - margin, Math.max(box.scrollTop, top + LINE_HEIGHT + margin - box.clientHeight));
  const far = Math.abs(nearest - box.scrollTop) > 3 * LINE_HEIGHT;
  box.scrollTop = far ? top - (box.clientHeight - LINE_HEIGHT) / 2 : nearest;
}

export function CodeView({ name, text, breakpoints, reached, onToggle, paused, reveal, onEdit }: Props): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const lines = useMemo(() => linesOf(text), [text]);
  const spansAt = useMemo(() => colourLines(name, lines), [name, lines]);
  const { aimAt, hide } = useMemo(hoverAim, []);
  const stop = paused === undefined ? undefined : shownStop.value;
  const kind = !stop?.innermost ? 'caller' : stop.snapshot.reason === 'exception' ? 'thrown' : 'top';
  const within = (line: number): number => Math.max(1, Math.min(lines.length, line));
  const pausedLine = paused === undefined ? undefined : within(paused);
  const values: Map<number, InlineValue[]> | undefined =
    stop && inlineValuesAt((line) => lines[line - 1] ?? '', pausedLine ?? 1, stop.frame?.name ?? '');

  // One line's number takes the Tab key and F9. It stays in the page, so that scrolling doesn't drop the focus.
  const [chosen, choose] = useState<number>();
  const cursor = within(chosen ?? pausedLine ?? 1);
  const shown = useWindow(scroller, lines.length, LINE_HEIGHT);
  for (const line of [cursor, pausedLine ?? cursor]) if (!shown.includes(line - 1)) shown.push(line - 1);
  shown.sort((a, b) => a - b);

  const show = (line: number | undefined): void => {
    if (line !== undefined && scroller.current) bringIntoView(scroller.current, within(line));
  };
  useLayoutEffect(() => {
    hide();
    choose(undefined);
    show(pausedLine);
  }, [text, pausedLine, stop?.snapshot.id]);
  useLayoutEffect(() => {
    choose(reveal?.line);
    show(reveal?.line);
  }, [reveal]);
  useLayoutEffect(() => {
    const box = scroller.current;
    if (!box?.querySelector('.code-number:focus')) return;
    box.querySelector<HTMLElement>('.code-number[tabindex="0"]')?.focus({ preventScroll: true });
  }, [cursor]);

  // Wherever in the frame the focus is, as for the stepping keys.
  useLayoutEffect(() => {
    const onKey = ({ key, target }: KeyboardEvent): void => {
      if (key === 'Escape' || !(target as Element).closest('.value-hover')) hide();
      if (key === 'F9') onToggle(cursor);
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    const inGutter = event.target !== scroller.current;
    const moves: Record<string, number> = { ArrowUp: cursor - 1, ArrowDown: cursor + 1, Home: 1, End: lines.length };
    const to = inGutter ? moves[event.key] : undefined;
    if (to !== undefined) {
      choose(within(to));
      show(to);
    } else if (event.key === 'Enter' && !inGutter && onEdit) onEdit({ line: cursor, column: 1 });
    else return;
    event.preventDefault();
  };
  const onClick = (event: MouseEvent, line: number): void => {
    choose(line);
    hide();
    const code = (event.currentTarget as Element).querySelector('code');
    if (!code || (event.target as Element).closest('button') || getSelection()?.isCollapsed === false) return;
    // A finger can't hover, so a tap on a name shows its value.
    const word = stop && (!onEdit || (event as PointerEvent).pointerType === 'touch') ? wordAt(event) : undefined;
    if (word) hovered.value = word;
    else onEdit?.({ line, column: offsetAt(code, event.clientX) + 1 });
  };

  return (
    <>
      {/* biome-ignore lint/a11y/useSemanticElements: it is no part of a form */}
      <div
        ref={scroller}
        class="code-view"
        role="group"
        aria-label={onEdit ? `${name}. Press Enter to edit.` : name}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        tabIndex={0}
        onKeyDown={onKeyDown}
        onScroll={hide}
        onPointerMove={(event) => stop && event.pointerType !== 'touch' && aimAt(wordAt(event))}
        onPointerLeave={(event) => event.pointerType !== 'touch' && aimAt(undefined)}
      >
        <div style={{ height: `${lines.length * LINE_HEIGHT}px`, '--digits': Math.max(2, `${lines.length}`.length) }}>
          {shown.map((index, at) => {
            const line = index + 1;
            const idle = reached?.has(line) === false;
            return (
              // biome-ignore lint/a11y/noStaticElementInteractions lint/a11y/useKeyWithClickEvents: the view takes the keys
              <div
                key={line}
                class={line === pausedLine ? `code-line paused-line paused-${kind}` : 'code-line'}
                data-line={line}
                style={{ marginTop: `${(index - (shown[at - 1] ?? -1) - 1) * LINE_HEIGHT}px` }}
                onClick={(event) => onClick(event, line)}
              >
                <button
                  type="button"
                  class={idle ? 'code-number idle' : 'code-number'}
                  title={idle ? 'The recording has no stop at this line' : undefined}
                  aria-label={`Breakpoint at line ${line}`}
                  aria-pressed={breakpoints.has(line)}
                  tabIndex={line === cursor ? 0 : -1}
                  onClick={() => onToggle(line)}
                >
                  {line}
                </button>
                <code>
                  <Coloured spans={spansAt(index)} />
                </code>
                {values?.get(line)?.map((value) => (
                  <span key={value.text} class={value.changed ? 'inline-value changed' : 'inline-value'}>
                    {value.text}
                  </span>
                ))}
              </div>
            );
          })}
        </div>
      </div>
      {stop && kind === 'thrown' && <ExceptionCard snapshot={stop.snapshot} />}
    </>
  );
}
