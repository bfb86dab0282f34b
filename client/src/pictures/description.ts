import type { Box, Graph, Slot } from './graph.ts';

/** A sentence for each box, for those who can't see the diagram. Objects are numbered, so that aliases can be told. */
export function describe({ boxes }: Graph): string[] {
  const objects = boxes.filter(({ kind }) => kind !== 'frame');
  const names = new Map(objects.map(({ id, title }, index) => [id, `${title} ${index + 1}`]));
  const slotText = ({ name, text, to, closed, changed }: Slot): string => {
    const value = to ? `refers to ${names.get(to)}` : closed ? 'is not opened' : `is ${text}`;
    return `${name || 'value'} ${value}${changed ? ' (changed)' : ''}`;
  };
  return boxes.map(({ id, title, fresh, slots, more, note }: Box) => {
    const parts = [...slots.map(slotText), more ?? note].filter(Boolean);
    return `${names.get(id) ?? `Frame ${title}`}${fresh ? ' (new)' : ''}: ${parts.join(', ') || 'no variables'}.`;
  });
}
