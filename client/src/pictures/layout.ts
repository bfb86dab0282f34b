// Places boxes: frames in a column left of x = 0, and structures to its right, where they were before if they can be.
import type { Graph } from './graph.ts';
import { boundsOf, HEAD, overlap, type Rect, shapeOf } from './shapes.ts';
import { type Member, type Structure, structuresOf } from './structures.ts';

export interface Place extends Member {
  /** The x at which its structure began. */
  home: number;
}

/** By box. Objects are in the order of their seniority, which decides who stays when two structures join. */
export type Layout = ReadonlyMap<string, Place>;

const FRAME_GAP = 10;
const FRAME_WIDTH = 128;
const COLUMN_GAP = 64;
const MARGIN = 30;
/** A queue loses nodes at its left and gains them at its right. It returns home once it has crept this far. */
const DRIFT = 300;

interface Spot {
  x: number;
  y: number;
  home: number;
}

/** Field by field, so that all places have one hidden class: routing compares them very often. */
function placed(
  { box, width, height, cells, names, footer }: Omit<Member, 'x' | 'y'>,
  x: number,
  y: number,
  home: number,
): Place {
  return { x, y, width, height, box, cells, names, footer, home };
}

function placeFrames({ boxes }: Graph, before: Layout): Place[] {
  const frames = boxes.filter(({ kind }) => kind === 'frame');
  const widths = frames.flatMap((box) => [shapeOf(box, () => false).width, before.get(box.id)?.width ?? 0]);
  const width = Math.max(FRAME_WIDTH, ...widths);
  const shapes = frames.map((box) => ({ box, ...shapeOf(box, () => false, width) }));
  const names = Math.max(0, ...shapes.map((shape) => shape.names));
  let y = 0;
  return shapes.map((shape) => {
    const fits = shapeOf(shape.box, () => false).width - shape.names + names <= width;
    const place = placed({ ...shape, names: fits ? names : shape.names }, -width, y, -width);
    y += shape.height + FRAME_GAP;
    return place;
  });
}

/** The spot that leaves the most members where they were. */
function formerSpot({ members }: Structure, before: Layout, rank: (id: string) => number): Spot | undefined {
  const spots = members
    .toSorted((a, b) => rank(a.box.id) - rank(b.box.id))
    .flatMap(({ box, x, y }) => {
      const old = before.get(box.id);
      return old ? { x: old.x - x, y: old.y - y, home: old.home } : [];
    });
  const votes = spots.map(({ x, y }) => spots.filter((other) => other.x === x && other.y === y).length);
  const best = spots[votes.indexOf(Math.max(...votes))];
  if (!best) return undefined;
  return { ...best, x: best.x < best.home || best.x > best.home + DRIFT ? best.home : best.x, y: Math.max(0, best.y) };
}

/** Beside the slot that refers to it; for what a list's node holds, below that node. */
function spotNear(owner: Place, index: number, within: Structure | undefined, bounds: Rect): Spot {
  if (within?.form === 'list') return { x: owner.x, y: owner.y + owner.height, home: owner.x };
  const x = bounds.x + bounds.width + COLUMN_GAP;
  return {
    x,
    y: Math.max(0, owner.y + (owner.cells[index]?.y ?? HEAD) - (owner.box.kind === 'frame' ? 0 : HEAD)),
    home: x,
  };
}

export function layOut(graph: Graph, before: Layout = new Map()): Layout {
  const ranks = new Map([...before.keys()].map((id, index) => [id, index]));
  const rank = (id: string): number => ranks.get(id) ?? ranks.size;
  const objects = graph.boxes.filter(({ kind }) => kind !== 'frame').sort((a, b) => rank(a.id) - rank(b.id));
  const structures = structuresOf(objects);
  const structureOf = new Map(structures.flatMap((one) => one.members.map(({ box }) => [box.id, one] as const)));
  const frames = placeFrames(graph, before);
  const places = new Map(frames.map((place) => [place.box.id, place]));
  const taken = new Map<Structure | undefined, Rect>();

  const put = (structure: Structure, { x, y, home }: Spot): void => {
    const rect = { ...boundsOf(structure.members), x, y };
    // One that must move anyway goes home.
    if ([...taken.values()].some((other) => overlap(rect, other, MARGIN))) rect.x = home;
    for (const other of [...taken.values()].sort((a, b) => a.y - b.y))
      if (overlap(rect, other, MARGIN)) rect.y = other.y + other.height + MARGIN;
    taken.set(structure, rect);
    for (const member of structure.members)
      places.set(member.box.id, placed(member, member.x + rect.x, member.y + rect.y, home));
  };

  // From the top down, so that a structure that grows pushes aside those below it. Of two at one height, such as the
  // parts of a list that was cut, the larger stays.
  const known = structures.flatMap((structure) => {
    const spot = formerSpot(structure, before, rank);
    return spot ? { structure, spot } : [];
  });
  known.sort((a, b) => a.spot.y - b.spot.y || b.structure.members.length - a.structure.members.length);
  for (const { structure, spot } of known) put(structure, spot);

  const visited = new Set<Structure>();
  const visit = (owner: Place): void => {
    const within = structureOf.get(owner.box.id);
    owner.box.slots.forEach(({ to = '' }, index) => {
      const structure = structureOf.get(to);
      if (!structure || visited.has(structure)) return;
      visited.add(structure);
      if (!taken.has(structure)) put(structure, spotNear(owner, index, within, taken.get(within) ?? owner));
      for (const { box } of structure.members) visit(places.get(box.id) ?? owner);
    });
  };
  frames.forEach(visit);
  for (const structure of structures)
    if (!taken.has(structure)) put(structure, { x: COLUMN_GAP, y: 0, home: COLUMN_GAP });

  const ids = [...frames, ...structures.flatMap(({ members }) => members)].map(({ box }) => box.id);
  return new Map(ids.flatMap((id) => (places.has(id) ? [[id, places.get(id) as Place]] : [])));
}
