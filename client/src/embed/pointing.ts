// Finds the place in the code that a pointer is at.
import type { Hovered } from '../debug/values/hover.tsx';
import { expressionAt } from '../debug/values/source-words.ts';

/** The box of each character of a line's text, by its offset. */
function boxesOf(code: Element): (offset: number) => DOMRect | undefined {
  const nodes = [...code.childNodes].map((node) => node.firstChild ?? node);
  return (offset) => {
    let rest = offset;
    for (const node of nodes) {
      const length = node.textContent?.length ?? 0;
      if (rest < length) {
        const range = new Range();
        range.setStart(node, rest);
        range.setEnd(node, rest + 1);
        return range.getBoundingClientRect();
      }
      rest -= length;
    }
    return undefined;
  };
}

/** The offset of the character at `x` in a line's text, or past its end its length. */
export function offsetAt(code: Element, x: number): number {
  const boxAt = boxesOf(code);
  let [low, high] = [0, code.textContent?.length ?? 0];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((boxAt(middle)?.right ?? x) < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function wordAt({ target, clientX }: MouseEvent): Hovered | undefined {
  const code = (target as Element).closest('code');
  const found = code && expressionAt(code.textContent ?? '', offsetAt(code, clientX));
  const left = found ? boxesOf(code)(found.start)?.left : undefined;
  if (!found || left === undefined) return undefined;
  const { top, bottom } = code.getBoundingClientRect();
  return { expression: found.expression, left, top, bottom };
}
