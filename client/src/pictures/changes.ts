// One graph against another: what a step changed, and what to go on showing while it is fetched.
import type { Box, Graph, Slot } from './graph.ts';

const targetOf = ({ to, closed }: Slot): string | undefined => to ?? closed;

/** Marks only what is known to differ: what the stop before didn't capture is neither new nor changed. */
export function markChanges(graph: Graph, earlier: Graph | undefined): Graph {
  if (!earlier?.boxes.length) return graph;
  const before = new Map(earlier.boxes.map((box) => [box.id, box]));
  const seen = new Set([...before.keys(), ...earlier.boxes.flatMap(({ slots }) => slots.map(targetOf))]);
  /** Whether the first reference to each box is a new one. */
  const reachedAnew = new Map<string, boolean>();
  const boxes = graph.boxes.map((box): Box => {
    const old = before.get(box.id);
    const fresh = !seen.has(box.id) && (box.kind === 'frame' ? box.id !== 'outer' : reachedAnew.get(box.id) === true);
    const slots = box.slots.map((slot, index) => {
      const nth = box.slots.slice(0, index).filter(({ name }) => name === slot.name).length;
      const was = old?.slots.filter(({ name }) => name === slot.name)[nth];
      const added = old !== undefined && !old.partial && !old.more && box.id !== 'outer';
      const changed = was ? was.text !== slot.text || targetOf(was) !== targetOf(slot) : added;
      if (slot.to && !reachedAnew.has(slot.to)) reachedAnew.set(slot.to, changed || fresh);
      return changed ? { ...slot, changed } : slot;
    });
    return { ...box, slots, fresh };
  });
  return { ...graph, boxes };
}

/** Fills the boxes that are still loading from the last picture, so that a slow adapter doesn't make it collapse. */
export function carryOver(graph: Graph, last: Graph): Graph {
  const before = new Map(last.boxes.map((box) => [box.id, box]));
  const stale = (old: Box): Box => ({
    ...old,
    slots: old.slots.map((slot) => ({ ...slot, changed: false })),
    partial: true,
    fresh: false,
  });
  const boxes = new Map<string, Box>();
  for (const box of graph.boxes) {
    const old = box.partial && before.get(box.id);
    boxes.set(box.id, old ? { ...stale(old), active: box.active ?? false } : box);
  }
  for (const { slots } of boxes.values())
    for (const { to = '' } of slots) {
      const old = before.get(to);
      if (old && !boxes.has(to)) boxes.set(to, stale(old));
    }
  return { ...graph, boxes: [...boxes.values()] };
}
