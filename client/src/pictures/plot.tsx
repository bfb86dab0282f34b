import 'uplot/dist/uPlot.min.css';
import './plot.css';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import { dark, tokenColor } from '../shell/theme.ts';

export interface PlotProps {
  label: string;
  /** Whole numbers, ascending. */
  x: number[];
  /** `null` leaves a gap. */
  y: (number | null)[];
  /** A value holds until the next. */
  stepped?: boolean | undefined;
  /** An x to mark with a line. */
  current?: number | undefined;
  /** The xs of points to mark as changed. */
  changed?: number[] | undefined;
  onPick?: ((x: number) => void) | undefined;
}

const WHOLE_STEPS = [0, 1, 2, 3, 4, 5, 6, 7, 8].flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power));
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

function tick(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return value.toExponential(1);
  return size >= 1e6 ? compact.format(value) : String(Number(value.toPrecision(7)));
}

function drawMarks(plot: uPlot, { x, y, current, changed = [] }: PlotProps, colour: string): void {
  const { ctx, bbox } = plot;
  const within = (left: number): boolean => left >= bbox.left - 1 && left <= bbox.left + bbox.width + 1;
  const marked = new Set([...changed, current]);
  ctx.save();
  ctx.fillStyle = colour;
  const line = current === undefined ? Number.NaN : plot.valToPos(current, 'x', true);
  if (within(line)) ctx.fillRect(line - uPlot.pxRatio / 2, bbox.top, uPlot.pxRatio, bbox.height);
  x.forEach((at, index) => {
    const value = y[index];
    if (!marked.has(at) || typeof value !== 'number' || !within(plot.valToPos(at, 'x', true))) return;
    ctx.beginPath();
    ctx.arc(plot.valToPos(at, 'x', true), plot.valToPos(value, 'y', true), 4 * uPlot.pxRatio, 0, 2 * Math.PI);
    ctx.fill();
  });
  ctx.restore();
}

function optionsFor(
  box: HTMLElement,
  latest: () => PlotProps,
  point: (index: number | undefined) => void,
): uPlot.Options {
  const [accent, soft, muted, line, paused] = ['accent', 'accent-soft', 'muted', 'line', 'paused'].map(tokenColor);
  const font = `11px ${getComputedStyle(box).fontFamily}`;
  const axis = { stroke: muted, font, ticks: { show: false }, grid: { stroke: line, width: 1 } };
  const widthOf = (_: uPlot, labels: string[] | null): number =>
    18 + 7 * Math.max(1, ...(labels ?? []).map(({ length }) => length));
  return {
    width: box.clientWidth,
    height: box.clientHeight,
    padding: [10, 16, 0, 0],
    legend: { show: false },
    cursor: { y: false },
    scales: { x: { time: false } },
    axes: [
      { ...axis, size: 24, incrs: WHOLE_STEPS, grid: { show: false } },
      { ...axis, size: widthOf, space: 26, values: (_, ticks) => ticks.map(tick) },
    ],
    series: [
      {},
      {
        stroke: accent,
        fill: soft,
        width: 1.5,
        points: { size: 5, fill: accent, space: 12, filter: (_plot, _series, all) => (all ? null : lone(latest().y)) },
        ...(latest().stepped && { paths: uPlot.paths.stepped?.({ align: 1 }) }),
      },
    ],
    hooks: {
      draw: [(plot) => drawMarks(plot, latest(), paused ?? '')],
      setCursor: [({ cursor }) => point(cursor.idx ?? undefined)],
    },
  };
}

function summary({ label, y }: PlotProps): string {
  const known = y.filter((value) => value !== null);
  if (known.length === 0) return `Plot of ${label}: no values`;
  const [least, most] = [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
  return `Plot of ${label}: ${known.length} values from ${least} to ${most}`;
}

/** The indexes of the values between two gaps, which no line would show. */
function lone(y: PlotProps['y']): number[] {
  const isGap = (index: number): boolean => (y[index] ?? null) === null;
  return [...y.keys()].filter((index) => !isGap(index) && isGap(index - 1) && isGap(index + 1));
}

/** A line of numbers that fills its box. Dragging zooms in, and a double click out; arrow keys read the points. */
export function Plot(props: PlotProps): JSX.Element {
  const { x, y, stepped, current, changed, onPick } = props;
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const latest = useRef(props);
  latest.current = props;
  const [pointed, setPointed] = useState<number>();

  useLayoutEffect(() => {
    const host = box.current;
    if (!host) return undefined;
    const made = new uPlot(
      optionsFor(host, () => latest.current, setPointed),
      [x, y],
      host,
    );
    plot.current = made;
    // uPlot keeps the click that ends a drag to itself.
    made.over.addEventListener('click', () => {
      const at = latest.current.x[made.cursor.idx ?? -1];
      if (at !== undefined) latest.current.onPick?.(at);
    });
    const observer = new ResizeObserver(() => made.setSize({ width: host.clientWidth, height: host.clientHeight }));
    observer.observe(host);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [dark.value, stepped]);
  useLayoutEffect(() => plot.current?.setData([x, y]), [x, y]);
  useLayoutEffect(() => plot.current?.redraw(false), [current, changed]);

  const from = pointed ?? Math.max(0, x.indexOf(current ?? Number.NaN));
  const onKeyDown = (event: KeyboardEvent): void => {
    const moves: Record<string, number> = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: x.length - 1 };
    const index = event.key === 'Enter' ? from : (moves[event.key] ?? -1);
    const [at, shown] = [x[index], plot.current];
    if (at === undefined || !shown || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    shown.setCursor({ left: shown.valToPos(at, 'x'), top: 0 });
    setPointed(index);
    if (event.key === 'Enter') onPick?.(at);
  };
  const reading = x[from] === undefined ? '' : `${x[from]}: ${y[from] ?? 'no value'}`;
  return (
    <div
      ref={box}
      class={onPick ? 'plot picks' : 'plot'}
      role="slider"
      aria-label={summary(props)}
      aria-valuemin={x[0] ?? 0}
      aria-valuemax={x.at(-1) ?? 0}
      aria-valuenow={x[from] ?? 0}
      aria-valuetext={reading}
      data-points={x.length}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <span class="plot-reading">{pointed !== undefined && reading}</span>
    </div>
  );
}
