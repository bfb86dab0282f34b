// A stop as boxes and references. It reads only answers, so a live stop and a recorded one are drawn alike.
import type { Answers, Query } from '#shared/debug/snapshot.ts';
import type { ValueNode } from '#shared/debug/value-tree.ts';
import { type Root, rootsOf, type StopView } from './frames.ts';
import { follow, leadsNowhere, membersOf } from './members.ts';
import * as read from './reading.ts';

/** What is drawn unasked. Each object costs a request at every step, and more than these can't be taken in. */
export const budget = { boxes: 60, boxesPerClick: 20, slots: 16, slotsPerClick: 50, depthWithoutIdentity: 8 };

export interface Slot {
  name: string;
  text: string;
  /** The box that it refers to. */
  to?: string;
  /** It refers to nothing. */
  end?: boolean;
  /** It refers to this box, which is past the budget. */
  closed?: string;
  changed?: boolean;
}

export interface Box {
  id: string;
  kind: 'frame' | 'record' | 'array';
  title: string;
  slots: Slot[];
  /** Says why it has no slots. */
  note?: string | undefined;
  /** Some of its slots aren't known. */
  partial?: boolean;
  /** Words for the slots that are past the budget. */
  more?: string | undefined;
  /** It is the chosen frame. */
  active?: boolean;
  /** It wasn't there at the stop before. */
  fresh?: boolean;
  /** How a list is found again, for its table or plot. */
  list?: { call: string; path: string; label: string; numeric: boolean } | undefined;
}

export interface Graph {
  /** Frames, then objects in the order in which they were reached. */
  boxes: Box[];
  awaits: Query[];
  /** The types of objects that may be drawn twice, because the adapter gave them no identity. */
  unidentified: Set<string>;
  omittedFrames: number;
}

export interface Wishes {
  /** What is missing can't be fetched. */
  recorded?: boolean;
  /** Closed boxes that the user has opened. */
  opened?: readonly string[];
  /** A box's id for each time that the user has asked for more of its slots. */
  extended?: readonly string[];
}

/** How a value was reached. Its `purse` is shared by all that the same click, or none, opened. */
interface Way {
  call: string;
  label: string;
  purse: { boxes: number };
  blindDepth: number;
}

class Builder {
  readonly graph: Graph = { boxes: [], awaits: [], unidentified: new Set(), omittedFrames: 0 };
  readonly #ids = new Map<string, string>();
  readonly #queue: (() => void)[] = [];
  readonly #answers: Answers;
  readonly #wishes: Wishes;

  constructor(view: StopView, wishes: Wishes) {
    this.#answers = view.answers;
    this.#wishes = wishes;
    const { roots, omitted } = rootsOf(view);
    const purse = { boxes: budget.boxes };
    const finishes = roots.map((root) => this.#frame(root, purse, root.frame.id === view.frameId));
    for (const fill of this.#queue) fill();
    for (const finish of finishes) finish();
    this.graph.boxes = this.graph.boxes.filter(({ id, slots }) => id !== 'outer' || slots.length > 0);
    this.graph.omittedFrames = omitted;
  }

  #limit(id: string, least: number): number {
    return least + budget.slotsPerClick * (this.#wishes.extended ?? []).filter((one) => one === id).length;
  }

  #lacks(box: Box, awaits: Query[]): void {
    if (awaits.length === 0) return;
    this.graph.awaits.push(...awaits);
    box.partial = true;
    box.note = this.#wishes.recorded ? 'Not captured' : 'Loading…';
  }

  /** Gives what completes the frame once every object is known. */
  #frame({ id, title, frame, outer, variables, awaits }: Root, purse: Way['purse'], chosen: boolean): () => void {
    const box: Box = { id, kind: 'frame', title, slots: [], active: chosen && !outer };
    this.graph.boxes.push(box);
    this.#lacks(box, awaits);
    const readable = variables.filter((node) => !leadsNowhere(this.#answers, node));
    const shown = readable.slice(0, this.#limit(id, 2 * budget.slots));
    if (shown.length < readable.length) box.more = `${readable.length - shown.length} more`;
    const slots = shown.map((node) => {
      const { name } = node.variable;
      const slot = (): Slot => this.#slot(id, name, node, { call: id, label: name, purse, blindDepth: 0 });
      if (outer || read.declaredAt(node.variable) !== frame.line || !read.isPointer(node.variable)) return slot();
      // On the line that declares it, a pointer is garbage or a loop's cursor. Only a cursor leads to what is drawn.
      return () => (read.isNull(node.variable) || this.#known([node]) ? slot() : []);
    });
    return () => {
      box.slots = slots.flatMap((slot) => (typeof slot === 'function' ? slot() : slot));
    };
  }

  #known(levels: ValueNode[]): string | undefined {
    return levels.map(({ variable }) => this.#ids.get(read.identityOf(variable) ?? '')).find(Boolean);
  }

  #slot(owner: string, name: string, node: ValueNode, way: Way): Slot {
    const { levels, target } = follow(this.#answers, node);
    const text = read.textOf(target.variable);
    if (read.isNull(target.variable)) return { name, text, end: true };
    if (!read.isContainer(node.variable)) return { name, text };
    if (leadsNowhere(this.#answers, target)) return { name, text: '?' };
    const identities = levels.flatMap(({ variable }) => read.identityOf(variable) ?? []);
    const known = this.#known(levels);
    if (known) return { name, text: '', to: known };

    let id = identities.at(-1) ?? `${owner}/${name}`;
    // Shadowed variables have one name.
    while (this.#ids.has(id)) id += '#';
    const blindDepth = identities.length > 0 ? 0 : way.blindDepth + 1;
    const next = this.#wishes.opened?.includes(id)
      ? { ...way, purse: { boxes: budget.boxesPerClick }, blindDepth: 0 }
      : { ...way, blindDepth };
    if (next.purse.boxes <= 0 || next.blindDepth > budget.depthWithoutIdentity) return { name, text: '', closed: id };
    next.purse.boxes--;
    for (const alias of [id, ...identities]) this.#ids.set(alias, id);
    if (blindDepth > 0 && !read.isHeldByValue(node.variable))
      this.graph.unidentified.add(read.titleOf(target.variable));
    const kind = read.isList(target.variable) || read.isSet(target.variable) ? 'array' : 'record';
    const box: Box = { id, kind, title: read.titleOf(target.variable), slots: [] };
    this.graph.boxes.push(box);
    this.#queue.push(() => this.#fill(box, target, next));
    return { name, text: '', to: id };
  }

  #fill(box: Box, node: ValueNode, way: Way): void {
    const { variable, path } = node;
    if (!read.isContainer(variable)) {
      box.slots = [{ name: '', text: read.textOf(variable) }];
      return;
    }
    const { items, total, more, awaits, error } = membersOf(this.#answers, node, this.#limit(box.id, budget.slots));
    if (items.length === 0) box.note = error ?? 'empty';
    this.#lacks(box, awaits);
    if (more && !box.partial) box.more = total ? `${total - items.length} more` : 'more';
    if (read.isList(variable) && items.length > 0)
      box.list = { call: way.call, path, label: way.label, numeric: read.seemsNumeric(variable) };
    box.slots = items.map((item, index) => {
      const name = box.kind === 'array' ? `${index}` : read.nameOf(item.variable);
      const label = box.kind === 'array' ? `${way.label}[${name}]` : `${way.label}.${name}`;
      return this.#slot(box.id, name, item, { ...way, label });
    });
  }
}

export function buildGraph(view: StopView, wishes: Wishes = {}): Graph {
  return new Builder(view, wishes).graph;
}
