// Routes of level and upright runs, as on a transit map: around boxes, and each on a track of its own.
import { overlap, type Rect } from './shapes.ts';

export type Point = readonly [x: number, y: number];

/** A straight part of a route, as a rectangle without thickness. */
interface Run extends Rect {
  target: Rect;
}

/** In pixels of length that it is worth going to avoid each. */
const COST = { box: 1500, sharedTrack: 250, crossing: 12, corner: 14, leavingLeft: 160 };
const CLEARANCE = 12;
const SPACING = 6;
const TRACKS = [0, 1, 2, 3, 4, 5, 6].map((track) => CLEARANCE + track * SPACING);
const LANES = [14, 20, 9];
const MOST_TRIED = 80;
/**
 * Comparisons of a run with a box or another run, for a whole diagram. A dense graph has no clean routes, and looking
 * for them would hold up a step, so past this an arrow takes a short one.
 */
const EFFORT = 300_000;
/** Making a route costs about as much as this many comparisons. */
const MAKING = 40;

function runsOf(points: Point[], target: Rect): Run[] {
  return points.slice(1).map(([x, y], index) => {
    const [fromX, fromY] = points[index] ?? [x, y];
    return {
      x: Math.min(x, fromX),
      y: Math.min(y, fromY),
      width: Math.abs(x - fromX),
      height: Math.abs(y - fromY),
      target,
    };
  });
}

/** The ways into `target` from a point that is clear of its box, by the upright track at `x`. */
function endings([, y]: Point, x: number, source: Rect, target: Rect, entry: Point): Point[][] {
  const [right, bottom] = [target.x + target.width, target.y + target.height];
  const side = x <= target.x - CLEARANCE ? [target.x] : x >= right + CLEARANCE ? [right] : [];
  const floor = Math.max(bottom, overlap(source, { ...target, x: source.x }, 0) ? source.y + source.height : 0);
  const byLane = (lane: number, edge: number): Point[] => [
    [x, y],
    [x, lane],
    [entry[0], lane],
    [entry[0], edge],
  ];
  return [
    ...side.map((edge): Point[] => [
      [x, y],
      [x, entry[1]],
      [edge, entry[1]],
    ]),
    ...LANES.flatMap((lane) => [byLane(target.y - lane, target.y), byLane(floor + lane, bottom)]),
  ];
}

export class Tracks {
  readonly #boxes: Rect[];
  readonly #taken: Run[] = [];
  #effort = EFFORT;

  constructor(boxes: Rect[]) {
    this.#boxes = boxes;
  }

  take(points: Point[], target: Rect): void {
    this.#taken.push(...runsOf(points, target));
  }

  /** `entry` has the x at which to enter the target from above or below, and the y at which to from a side. */
  route(source: Rect, start: Point, down: boolean, target: Rect, entry: Point): Point[] {
    const [right, bottom] = [source.x + source.width, source.y + source.height];
    // Of arrows that go down side by side, the first takes the far track, so that the next needn't cross it.
    const rightwards = TRACKS.map((track) => right + track);
    const after = target.y > start[1] && target.x > right ? rightwards.toReversed() : rightwards;
    const before = TRACKS.slice(0, 3).map((track) => source.x - track);
    const beside = [target.x - CLEARANCE - 2, target.x + target.width + CLEARANCE + 2];
    const choices = this.#effort > 0 ? [...after, ...before, ...beside] : [right + CLEARANCE];
    const routes = choices.flatMap((x) => {
      const leftwards = x < source.x;
      // Nothing is to the left of the frames.
      if ((leftwards && source.x < 0) || (!down && !leftwards && x < right + CLEARANCE)) return [];
      const exit: Point = down ? [start[0], bottom + 9] : leftwards ? [source.x, start[1]] : start;
      return endings(exit, x, source, target, entry).map((rest) => (down ? [start, exit, ...rest] : [exit, ...rest]));
    });
    this.#effort -= routes.length * MAKING;
    const tried = routes
      .map((points) => {
        const runs = runsOf(points, target);
        const leaving = points[0] === start ? 0 : COST.leavingLeft;
        return { points, runs, cost: runs.reduce((sum, run) => sum + run.width + run.height + COST.corner, leaving) };
      })
      .sort((a, b) => a.cost - b.cost);
    let best = { points: [start], runs: [] as Run[], cost: Number.POSITIVE_INFINITY };
    for (const one of tried.slice(0, this.#effort > 0 ? MOST_TRIED : 1)) {
      if (one.cost >= best.cost) break;
      const cost = one.cost + this.#trouble(one.runs, source, target, best.cost - one.cost);
      if (cost < best.cost) best = { ...one, cost };
    }
    this.#taken.push(...best.runs);
    return best.points;
  }

  /** Stops counting at `enough`. */
  #trouble(runs: Run[], source: Rect, target: Rect, enough: number): number {
    if (this.#effort <= 0) return 0;
    this.#effort -= runs.length * this.#boxes.length;
    let cost = 0;
    for (const run of runs)
      for (const box of this.#boxes) {
        const touches = (box === source && run === runs[0]) || (box === target && run === runs.at(-1));
        if (!touches && overlap(run, box, 4)) cost += COST.box;
      }
    for (const run of runs) {
      if (cost >= enough) break;
      this.#effort -= this.#taken.length;
      // Arrows to one box may join.
      for (const other of this.#taken)
        if (other.target !== target && overlap(run, other, 4))
          cost += (run.width === 0) === (other.width === 0) ? COST.sharedTrack : COST.crossing;
    }
    return cost;
  }
}
