// The way that each arrow takes: a curve to a neighbour, and a track to anything else.
import type { Layout, Place } from './layout.ts';
import { boundsOf, type Cell, HEAD, overlap, type Rect } from './shapes.ts';
import { type Point, Tracks } from './tracks.ts';

/** From where the one before ended: two control points and an end. */
type Curve = readonly [Point, Point, Point];

export interface Arrow {
  key: string;
  from: string;
  name: string;
  to: string;
  changed: boolean;
  path: string;
}

/** Every path has this many curves, so that a browser can glide from one to another. */
const CURVES = 9;
const RADIUS = 9;
/** A steeper curve would cut across the tracks beside it. */
const STEEPEST = 0.3;
const SAMPLES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11].map((step) => step / 12);

const halfway = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

function isClear(start: Point, [b, c, d]: Curve, boxes: Rect[]): boolean {
  return SAMPLES.every((t) => {
    const u = 1 - t;
    const at = (axis: 0 | 1): number =>
      u ** 3 * start[axis] + 3 * u * t * (u * b[axis] + t * c[axis]) + t ** 3 * d[axis];
    const [x, y] = [at(0), at(1)];
    return !boxes.some(
      (box) => x > box.x - 5 && x < box.x + box.width + 5 && y > box.y - 5 && y < box.y + box.height + 5,
    );
  });
}

/** A curve that leaves and arrives along one axis. */
function swing(start: Point, end: Point, down: boolean): Curve {
  const [x, y] = halfway(start, end);
  return down ? [[start[0], y + 4], [end[0], y - 2], end] : [[x, start[1]], [x, end[1]], end];
}

function rounded(points: Point[]): Curve[] {
  return points.slice(1).flatMap((corner, index): Curve[] => {
    const [before, after] = [points[index], points[index + 2]];
    // A control point on the run gives the arrowhead its direction.
    if (!before || !after) return [[halfway(before ?? corner, corner), halfway(before ?? corner, corner), corner]];
    const away = (other: Point): number => Math.hypot(other[0] - corner[0], other[1] - corner[1]);
    const radius = Math.min(RADIUS, away(before) / 2, away(after) / 2);
    const towards = (other: Point, by: number): Point => [
      corner[0] + Math.sign(other[0] - corner[0]) * by,
      corner[1] + Math.sign(other[1] - corner[1]) * by,
    ];
    const enter = towards(before, radius);
    return [
      [enter, enter, enter],
      [towards(before, radius * 0.45), towards(after, radius * 0.45), towards(after, radius)],
    ];
  });
}

function written(start: Point, curves: Curve[]): string {
  const still: Curve[] = Array(CURVES - curves.length).fill([start, start, start]);
  const numbers = (points: readonly Point[]): string => points.flat().map(Math.round).join(' ');
  return `M${numbers([start])}${[...still, ...curves].map((curve) => `C${numbers(curve)}`).join('')}`;
}

/** Curves are settled at once, and tracks when the result is called, so that they keep clear of all curves. */
function plan(source: Place, cell: Cell, target: Place, boxes: Place[], tracks: Tracks): () => string {
  const down = cell.form === 'cell';
  const y = source.y + cell.y + cell.height / 2;
  const start: Point = down ? [source.x + cell.x + cell.width / 2, y + 6] : [source.x + source.width - 15, y];
  const top: Point = [target.x + Math.min(target.width / 2, 60), target.y];
  const level = source.y === target.y && source.box.kind !== 'frame' && y < target.y + target.height;
  const sideY = level ? y : target.y + HEAD / 2;
  const backwards = !down && target.x + target.width < source.x;
  const from: Point = backwards ? [source.x, y] : start;
  const end: Point = down ? top : [backwards ? target.x + target.width : target.x, sideY];
  const curve = swing(from, end, down);
  const ahead = backwards || target.x > source.x + source.width;
  const gentle = down
    ? target.y > source.y + source.height
    : ahead && Math.abs(end[1] - y) <= STEEPEST * Math.abs(end[0] - from[0]);
  const both = boundsOf([source, target]);
  const between = (box: Place): boolean => box !== source && box !== target && overlap(box, both);
  if (gentle && isClear(from, curve, boxes.filter(between))) {
    tracks.take([from, end], target);
    return () => written(from, [curve]);
  }
  return () => {
    const points = tracks.route(source, start, down, target, [top[0], target.y + HEAD / 2]);
    return written(points[0] ?? start, rounded(points));
  };
}

export function arrowsOf(layout: Layout): Arrow[] {
  const boxes = [...layout.values()];
  const tracks = new Tracks(boxes);
  const planned = boxes.flatMap((source) =>
    source.box.slots.flatMap(({ name, to = '', changed = false }, index, slots) => {
      const [target, cell] = [layout.get(to), source.cells[index]];
      if (!target || !cell) return [];
      const from = source.box.id;
      const nth = slots.slice(0, index).filter((slot) => slot.name === name).length;
      const path = plan(source, cell, target, boxes, tracks);
      return { key: `${from} ${name} ${nth}`, from, name, to, changed: changed || Boolean(source.box.fresh), path };
    }),
  );
  return planned.map((arrow) => ({ ...arrow, path: arrow.path() }));
}
