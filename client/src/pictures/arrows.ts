// The way that each arrow takes: the plainest of a few that passes through no box.
import type { Layout, Place } from './layout.ts';
import { type Cell, HEAD, type Rect } from './shapes.ts';

type Point = readonly [x: number, y: number];
type Curve = readonly [Point, Point, Point, Point];
/** A point, and the direction that leads away from its box. */
type Port = readonly [at: Point, out: Point];

export interface Arrow {
  key: string;
  from: string;
  name: string;
  to: string;
  changed: boolean;
  /** Always three curves, so that a browser can glide from one path to another. */
  path: string;
}

const LANE = 14;
/** A detour is worth this many pixels for each sampled point that it keeps out of a box. */
const CROSSING = 150;
const SAMPLE_EVERY = 14;

const along = ([[x, y], [dx, dy]]: Port, distance: number): Point => [x + dx * distance, y + dy * distance];
const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const still = (at: Point): Curve => [at, at, at, at];

function curve(start: Port, end: Port): Curve {
  const reach = ([, [dx]]: Port): number => {
    const axis = dx === 0 ? 1 : 0;
    const [ahead, aside] = [
      Math.abs(start[0][axis] - end[0][axis]),
      Math.abs(start[0][axis ? 0 : 1] - end[0][axis ? 0 : 1]),
    ];
    // A steep arrow first gets clear of its box.
    return Math.min(90, Math.max(12, ahead / 2, Math.min(ahead * 0.9, aside / 3)));
  };
  return [start[0], along(start, reach(start)), along(end, reach(end)), end[0]];
}

function direct(start: Port, end: Port): Curve[] {
  return [still(start[0]), still(start[0]), curve(start, end)];
}

/** Runs level at `y`, above or below what is in the way, and turns into the target. */
function byLane(start: Port, y: number, end: Port): Curve[] {
  const [[x], [dx]] = start;
  const heading = end[0][0] > x ? 1 : -1;
  const joinX = dx === -heading ? x + dx * 6 : x + heading * Math.min(64, Math.abs(end[0][0] - x) / 2);
  const join: Point = [joinX, y];
  const leave: Point = [end[0][0] - heading * 22, y];
  const bend = dx === -heading ? 34 : 30;
  return [
    [start[0], along(start, bend + 4), [joinX - heading * bend, y], join],
    [join, join, leave, leave],
    [leave, [end[0][0] - heading * 8, y], [end[0][0] - heading * 5, y], end[0]],
  ];
}

function candidates(source: Place, cell: Cell, target: Place): Curve[][] {
  const y = source.y + cell.y + cell.height / 2;
  const start: Port =
    cell.form === 'cell'
      ? [
          [source.x + cell.x + cell.width / 2, y + 6],
          [0, 1],
        ]
      : [
          [source.x + source.width - 15, y],
          [1, 0],
        ];
  const level = source.y === target.y && source.box.kind !== 'frame' && y < target.y + target.height;
  const sideY = level && cell.form === 'row' ? y : target.y + HEAD / 2;
  const middle = target.x + Math.min(target.width / 2, 60);
  const left: Port = [
    [target.x, sideY],
    [-1, 0],
  ];
  const right: Port = [
    [target.x + target.width, sideY],
    [1, 0],
  ];
  const top: Port = [
    [middle, target.y],
    [0, -1],
  ];
  const bottom: Port = [
    [middle, target.y + target.height],
    [0, 1],
  ];
  const under = Math.max(bottom[0][1], target.x <= source.x ? source.y + source.height : 0) + LANE + 2;
  const lanes = [byLane(start, under, bottom), byLane(start, target.y - LANE - 2, top)];
  if (target === source) return lanes;
  if (cell.form === 'cell') return [...[top, left, right].map((end) => direct(start, end)), ...lanes];
  if (target.x >= source.x + source.width) return [direct(start, left), ...lanes];
  const backwards =
    target.x + target.width <= source.x
      ? [
          direct(
            [
              [source.x, y],
              [-1, 0],
            ],
            right,
          ),
        ]
      : [];
  const [[startX]] = start;
  const around: Curve = [start[0], [Math.max(startX, right[0][0]) + 56, y], along(right, 44), right[0]];
  const back: Point = [source.x, y];
  const behind: Curve = [back, [Math.min(source.x, target.x) - 36, y], along(left, 36), left[0]];
  const sideways = [around, behind].map((part) => [still(part[0]), still(part[0]), part]);
  return [...backwards, ...sideways, direct(start, top), ...lanes];
}

function pointOn([a, b, c, d]: Curve, t: number): Point {
  const u = 1 - t;
  const at = (axis: 0 | 1): number =>
    u ** 3 * a[axis] + 3 * u * u * t * b[axis] + 3 * u * t * t * c[axis] + t ** 3 * d[axis];
  return [at(0), at(1)];
}

function judge(route: Curve[], boxes: Rect[]): { crossings: number; length: number } {
  const origin = route[0]?.[0] ?? [0, 0];
  let [last, length, crossings] = [origin, 0, 0];
  for (const part of route) {
    const samples = Math.min(40, Math.ceil(distance(part[0], part[3]) / SAMPLE_EVERY) + 2);
    for (let step = 1; step <= samples; step++) {
      const [x, y] = pointOn(part, step / samples);
      length += distance(last, [x, y]);
      last = [x, y];
      // An arrow starts within its own box.
      if (length < 24) continue;
      if (
        boxes.some((box) => x > box.x + 1 && x < box.x + box.width - 1 && y > box.y + 1 && y < box.y + box.height - 1)
      )
        crossings++;
    }
  }
  return { crossings, length };
}

function best(routes: Curve[][], boxes: Rect[]): Curve[] {
  let [chosen, least]: [Curve[], number] = [[], Number.POSITIVE_INFINITY];
  for (const route of routes) {
    const { crossings, length } = judge(route, boxes);
    if (crossings === 0 && route === routes[0]) return route;
    if (length + crossings * CROSSING < least) [chosen, least] = [route, length + crossings * CROSSING];
  }
  return chosen;
}

export function arrowsOf(layout: Layout): Arrow[] {
  const boxes = [...layout.values()];
  const written = (points: readonly Point[]): string => points.flat().map(Math.round).join(' ');
  return boxes.flatMap((source) =>
    source.box.slots.flatMap(({ name, to = '', changed = false }, index, slots) => {
      const [target, cell] = [layout.get(to), source.cells[index]];
      if (!target || !cell) return [];
      const route = best(candidates(source, cell, target), boxes);
      const path = `M${written(route[0]?.slice(0, 1) ?? [])}${route.map((part) => `C${written(part.slice(1))}`).join('')}`;
      const from = source.box.id;
      const nth = slots.slice(0, index).filter((slot) => slot.name === name).length;
      return { key: `${from} ${name} ${nth}`, from, name, to, changed: changed || Boolean(source.box.fresh), path };
    }),
  );
}
