import './history.css';
import { signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Moment } from '#shared/history/moment.ts';
import { counted, grouped } from '#shared/text/counts.ts';
import { CommandButton } from '../shell/button.tsx';
import type { Command } from '../shell/commands.ts';
import { embedded } from '../shell/embedded.ts';
import { dark, tokenColor } from '../shell/theme.ts';
import { baseName } from '../shell/workspace.ts';
import { drawSkyline, pitchOf } from './skyline.ts';
import { goTo, history, presentMoment, recording, shownMoment } from './store.ts';

const HEIGHT = 30;
const NONE: ReadonlySet<number> = new Set();

/** Moments that the timeline points out, such as those at which a variable changed. */
export const marked = signal<ReadonlySet<number> | undefined>(undefined);

export function placeOf(moment: Moment): string {
  const { source, line, name } = moment.place;
  const file = history.peek().past.sourceAt(moment, source)?.name ?? baseName(source ?? '');
  return file ? `${name}, ${file}:${line}` : name;
}

function Track({ shown }: { shown: Moment | undefined }): JSX.Element {
  // Read here, since the list grows in place and as a prop would seem unchanged.
  const { moments } = history.value.past;
  const canvas = useRef<HTMLCanvasElement>(null);
  const [width, setWidth] = useState(0);
  const [pointed, setPointed] = useState<number>();
  const first = moments[0]?.index ?? 1;
  const last = first + moments.length - 1;
  const index = shown?.index ?? last;
  // In a player it is the bar to seek with, and no stop will be added.
  const pitch = pitchOf(moments.length, width, embedded && recording.value !== undefined);

  useLayoutEffect(() => {
    const sizes = new ResizeObserver(([entry]) => setWidth(Math.floor(entry?.contentRect.width ?? 0)));
    if (canvas.current) sizes.observe(canvas.current);
    return () => sizes.disconnect();
  }, []);
  const [isDark, marks] = [dark.value, marked.value ?? NONE];
  // Among many stops, most moves stay within one pixel.
  const drawnAt = pitch < 1 ? Math.floor((index - first) * pitch) : index;
  useLayoutEffect(() => {
    const element = canvas.current;
    const pen = element?.getContext('2d');
    if (!element || !pen || width === 0) return undefined;
    const frame = requestAnimationFrame(() => {
      element.width = width * devicePixelRatio;
      element.height = HEIGHT * devicePixelRatio;
      pen.scale(devicePixelRatio, devicePixelRatio);
      drawSkyline(pen, {
        moments,
        at: index - first,
        marked: marks,
        pitch,
        width,
        height: HEIGHT,
        color: tokenColor,
      });
    });
    return () => cancelAnimationFrame(frame);
  }, [moments, first, last, drawnAt, width, isDark, marks]);

  const indexAt = ({ clientX }: PointerEvent): number => {
    const left = canvas.current?.getBoundingClientRect().left ?? 0;
    return Math.max(first, Math.min(last, first + Math.floor((clientX - left) / pitch)));
  };
  const page = Math.max(10, Math.round(moments.length / 20));
  const steps: Record<string, number | undefined> = {
    ArrowLeft: index - 1,
    ArrowDown: index - 1,
    ArrowRight: index + 1,
    ArrowUp: index + 1,
    PageDown: index - page,
    PageUp: Math.min(last, index + page),
    Home: first,
    End: last,
  };
  const tip = pointed === undefined ? undefined : moments[pointed - first];
  const centre = (at: number): string => `${(at - first + 0.5) * pitch}px`;
  const current = moments[index - first];
  return (
    <div
      class="history-track"
      role="slider"
      tabIndex={0}
      aria-label="Timeline"
      aria-valuemin={first}
      aria-valuemax={last}
      aria-valuenow={index}
      aria-valuetext={current && `Stop ${index} of ${last}: ${placeOf(current)}`}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        goTo(indexAt(event));
      }}
      onPointerMove={(event) => {
        setPointed(indexAt(event));
        if (event.currentTarget.hasPointerCapture(event.pointerId)) goTo(indexAt(event));
      }}
      onPointerLeave={() => setPointed(undefined)}
      onKeyDown={(event) => {
        const to = event.altKey || event.ctrlKey || event.metaKey ? undefined : steps[event.key];
        if (to === undefined) return;
        event.preventDefault();
        goTo(to);
      }}
    >
      <canvas ref={canvas} />
      {shown && <span class="history-thumb" style={{ translate: centre(index) }} />}
      {tip && (
        <span class="history-tip" style={{ left: centre(tip.index) }} aria-hidden="true">
          <b>{grouped(tip.index)}</b> {placeOf(tip)}
        </span>
      )}
    </div>
  );
}

/** `commands` get buttons before the track, and `children` go after it. */
export function Timeline({ commands, children }: { commands: Command[]; children?: ComponentChildren }): JSX.Element {
  const { moments } = history.value.past;
  const shown = shownMoment.value ?? presentMoment.value;
  const [first = 1, last = 0] = [moments[0]?.index, moments.at(-1)?.index];
  return (
    <section class="history" aria-label="History">
      {commands.map((command) => (
        <CommandButton key={command.title} command={command} />
      ))}
      {moments.length === 0 ? (
        <p class="history-hint">Each stop is kept here, so you can step back to it.</p>
      ) : (
        <>
          <Track shown={shown} />
          <span class="history-count" style={{ minWidth: `${8 + 2 * grouped(last).length}ch` }}>
            {shown ? `Stop ${grouped(shown.index)} of ${grouped(last)}` : counted(last, 'stop')}
            {first > 1 && <span title="The history is full, and drops its oldest stops.">, from {grouped(first)}</span>}
          </span>
        </>
      )}
      {children}
    </section>
  );
}
