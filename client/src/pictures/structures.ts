// Finds the lists and trees among objects, and arranges each by itself.
import type { Box, Slot } from './graph.ts';
import { boundsOf, type Shape, shapeOf } from './shapes.ts';

export interface Member extends Shape {
  box: Box;
  x: number;
  y: number;
}

/** Boxes that move as one, placed from its top left corner. The first is its head or root. */
export interface Structure {
  form: 'single' | 'list' | 'tree';
  members: Member[];
}

const LINK_GAP = 36;
const SIBLING_GAP = 16;
const LEVEL_GAP = 30;
const BACK = /^_*(prev|parent|back|pred|up$|owner)/i;
const LEFT = /^_*(left|l$)/i;
const RIGHT = /^_*(right|r$)/i;

/** Objects of one kin are the nodes of one kind of structure. Those without a class are told by their first field. */
function kinOf({ kind, title, slots }: Box): string | undefined {
  if (kind !== 'record') return undefined;
  return /^(Object|object|dict)$/.test(title) ? `${title} ${slots[0]?.name}` : title;
}

class Links {
  readonly #boxes: Map<string, Box>;
  /** For each kin, the fields that lead on to more of it, and whether they do so through an array. */
  readonly #fields = new Map<string | undefined, Map<string, boolean>>();

  constructor(boxes: Box[]) {
    this.#boxes = new Map(boxes.map((box) => [box.id, box]));
    for (const box of boxes) {
      const kin = kinOf(box);
      if (!kin) continue;
      const fields = this.#fields.get(kin) ?? new Map<string, boolean>();
      this.#fields.set(kin, fields);
      const links = box.slots.filter(({ to, end, closed }) => to || end || closed);
      for (const slot of links) {
        if (BACK.test(slot.name) && links.length > 1) continue;
        const target = this.#target(slot);
        const through = target?.kind === 'array' && target.slots.some((one) => this.#isKin(box, this.#target(one)));
        const side = slot.end && (LEFT.test(slot.name) || RIGHT.test(slot.name));
        if (through || side || this.#isKin(box, target))
          fields.set(slot.name, through || Boolean(fields.get(slot.name)));
      }
    }
  }

  #target({ to = '' }: Slot): Box | undefined {
    return this.#boxes.get(to);
  }

  #isKin(box: Box, other: Box | undefined): boolean {
    if (other?.kind !== 'record' || other === box) return false;
    return other.slots.length === 0 ? other.title === box.title : kinOf(other) === kinOf(box);
  }

  branches(box: Box): Slot[] {
    const fields = this.#fields.get(kinOf(box));
    const side = ({ name }: Slot): number => Number(RIGHT.test(name)) - Number(LEFT.test(name));
    return box.slots.filter(({ name }) => fields?.has(name)).sort((a, b) => side(a) - side(b));
  }

  isTree(box: Box): boolean {
    const fields = [...(this.#fields.get(kinOf(box)) ?? [])];
    return fields.length > 1 || fields.some(([name, through]) => through || LEFT.test(name) || RIGHT.test(name));
  }

  /** What follows a node, or the array that holds a node's children, with the field that leads there. */
  onward(box: Box): { name: string; child: Box }[] {
    return (box.kind === 'array' ? box.slots : this.branches(box)).flatMap((slot) => {
      const child = this.#target(slot);
      const fits =
        child && (box.kind === 'array' ? this.isTree(child) : child.kind === 'array' || this.#isKin(box, child));
      return fits ? { name: slot.name, child } : [];
    });
  }
}

function single(box: Box): Member {
  // An array of references stands upright, so that its arrows leave side by side without crossing.
  const flat = box.kind === 'array' && !box.slots.some(({ to, closed }) => to || closed);
  return { box, x: 0, y: 0, ...shapeOf(box, () => flat) };
}

function row(head: Box, links: Links, claim: (box: Box) => boolean): Member[] {
  const members: Member[] = [];
  let x = 0;
  for (let box: Box | undefined = head; box; box = links.onward(box).find(({ child }) => claim(child))?.child) {
    // The data first and the links below, whatever order the adapter has, so that links run level.
    const linking = (slot: Slot): number => Number(onward.includes(slot)) + 2 * Number(BACK.test(slot.name));
    const onward = links.branches(box);
    const slots = onward.length > 0 ? box.slots.toSorted((a, b) => linking(a) - linking(b)) : box.slots;
    const member = { ...single({ ...box, slots }), x };
    members.push(member);
    x += member.width + LINK_GAP;
  }
  return members;
}

type Levels = Member[][];

/** The levels of a subtree around x = 0. Subtrees are pushed together until some level of theirs nearly touches. */
function subtree(box: Box, children: Map<Box, { name: string; child: Box }[]>, links: Links): Levels {
  const branches = box.kind === 'array' ? box.slots : links.branches(box);
  const ordered = { ...box, slots: [...box.slots.filter((slot) => !branches.includes(slot)), ...branches] };
  const shape = shapeOf(ordered, (slot) => branches.includes(slot));
  const below: Levels = [];
  const own = children.get(box) ?? [];
  let last = 0;
  for (const { child } of own) {
    const levels = subtree(child, children, links);
    const needs = levels.map(([first], depth) => {
      const neighbour = below[depth]?.at(-1);
      return neighbour && first ? neighbour.x + neighbour.width + SIBLING_GAP - first.x : 0;
    });
    last = Math.max(...needs);
    levels.forEach((level, depth) => {
      below[depth] = [...(below[depth] ?? []), ...level.map((member) => ({ ...member, x: member.x + last }))];
    });
  }
  // An only child keeps to its side.
  const name = own.length === 1 ? (own[0]?.name ?? '') : undefined;
  const place = Math.sign(2 * branches.findIndex((slot) => slot.name === name) - (branches.length - 1));
  const side = name === undefined ? 0 : Number(RIGHT.test(name)) - Number(LEFT.test(name)) || place;
  const shift = Math.round((side * (shape.width + SIBLING_GAP) - last) / 2);
  const moved = below.map((level) => level.map((member) => ({ ...member, x: member.x + shift })));
  return [[{ box: ordered, ...shape, x: -shape.width / 2, y: 0 }], ...moved];
}

function tree(root: Box, links: Links, claim: (box: Box) => boolean): Member[] {
  // Breadth first, so that a node with two parents hangs from the higher.
  const children = new Map<Box, { name: string; child: Box }[]>([[root, []]]);
  for (const [box, own] of children) {
    own.push(...links.onward(box).filter(({ child }) => claim(child)));
    for (const { child } of own) children.set(child, []);
  }
  const levels = subtree(root, children, links);
  const left = boundsOf(levels.flat()).x;
  let y = 0;
  return levels.flatMap((level) => {
    const placed = level.map((member) => ({ ...member, x: member.x - left, y }));
    y += boundsOf(level).height + LEVEL_GAP;
    return placed;
  });
}

/** Every box is in one structure. Where two could have a box, the one that starts earlier in `boxes` gets it. */
export function structuresOf(boxes: Box[]): Structure[] {
  const links = new Links(boxes);
  const led = new Set<Box>(
    boxes.filter(({ kind }) => kind === 'record').flatMap((box) => links.onward(box).map(({ child }) => child)),
  );
  for (const box of led) for (const { child } of links.onward(box)) led.add(child);
  const free = new Set(boxes);
  const claim = (box: Box): boolean => free.delete(box);
  // What is left after the heads and roots is in cycles.
  const starts = [...boxes.filter((box) => !led.has(box)), ...boxes.filter(({ kind }) => kind === 'record'), ...boxes];
  return starts.flatMap((box): Structure | [] => {
    if (!claim(box)) return [];
    if (links.isTree(box)) return { form: 'tree', members: tree(box, links, claim) };
    const members = box.kind === 'array' ? [single(box)] : row(box, links, claim);
    return { form: members.length > 1 ? 'list' : 'single', members };
  });
}
