import type { Reader } from './reader.ts';

/** What is being printed, as the parts of a value see it. */
export interface Pen {
  value(value: unknown): string;
  property(descriptor: PropertyDescriptor): string;
  /** Whether the line has no room for more. */
  full(): boolean;
}

export type Lists = ReturnType<typeof createLists>;

/** The items of collections. None looks further than what it prints, so a million cost no more than a hundred. */
export function createLists({ slot }: Reader) {
  // As in Node.
  const MOST_ITEMS = 100;
  const BUFFER_BYTES = 50;
  /** Where a run of holes ends can only be found by looking at each. */
  const MOST_HOLES = 2000;
  const typedArray: object = Object.getPrototypeOf(Uint8Array.prototype);

  const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const more = (count: number, noun = 'item'): string[] => (count > 0 ? [`... ${plural(count, `more ${noun}`)}`] : []);

  function elements(list: object, length: number, pen: Pen): string[] {
    const items: string[] = [];
    let index = 0;
    for (let holes = 0; index < length && items.length < MOST_ITEMS && holes < MOST_HOLES && !pen.full(); ) {
      const descriptor = Object.getOwnPropertyDescriptor(list, index);
      const first = index++;
      if (!descriptor) while (++holes < MOST_HOLES && index < length && !Object.hasOwn(list, index)) index++;
      items.push(descriptor ? pen.property(descriptor) : `<${plural(index - first, 'empty item')}>`);
    }
    return [...items, ...more(length - index)];
  }

  function entries(collection: object, isMap: boolean, pen: Pen): string[] {
    const { prototype } = isMap ? Map : Set;
    const items: string[] = [];
    for (const [key, value] of Reflect.apply(prototype.entries, collection, [])) {
      if (items.length === MOST_ITEMS || pen.full()) break;
      items.push(isMap ? `${pen.value(key)} => ${pen.value(value)}` : pen.value(value));
    }
    return [...items, ...more(slot(prototype, 'size', collection) - items.length)];
  }

  function bytes(view: Uint8Array, most = BUFFER_BYTES): string {
    const length = slot(typedArray, 'length', view);
    const shown = Array.from({ length: Math.min(length, most) }, (_, at) => view[at]?.toString(16).padStart(2, '0'));
    return [...shown, ...more(length - most, 'byte')].join(' ');
  }

  return { MOST_ITEMS, typedArray, more, elements, entries, bytes };
}
