import type { types as Types } from 'node:util';

export type Reader = ReturnType<typeof createReader>;

/**
 * Reads objects without running their getters, traps or overrides. Like all of this folder it is sent to the program
 * as text and compiled in a context of its own, so it may use only its arguments and the language's built-ins.
 */
export function createReader(types: typeof Types) {
  /** Listing keys takes time in proportion to their number, so the first ones of a huge object are remembered. */
  const HUGE = 10_000;
  const firstKeys = new WeakMap<object, (string | symbol)[]>();

  /** A data property, own or inherited. */
  function peek(from: object | null, key: PropertyKey): unknown {
    for (let at = from; at && !types.isProxy(at); at = Object.getPrototypeOf(at)) {
      const descriptor = Object.getOwnPropertyDescriptor(at, key);
      if (descriptor) return descriptor.value;
    }
    return undefined;
  }

  function text(from: unknown, key: PropertyKey): string {
    const value = Object(from) === from ? peek(from as object, key) : undefined;
    return typeof value === 'string' ? value : '';
  }

  /** What a built-in getter gives, whatever the object's own class has made of it. */
  function slot<T = number>(prototype: object, key: PropertyKey, value: object): T {
    return Reflect.get(prototype, key, value);
  }

  /** `undefined` for an object with no prototype. */
  function className(value: object): string | undefined {
    const prototype = Object.getPrototypeOf(value);
    for (let at = prototype; at && !types.isProxy(at); at = Object.getPrototypeOf(at)) {
      const name = text(Object.getOwnPropertyDescriptor(at, 'constructor')?.value, 'name');
      if (name) return name;
    }
    return prototype ? 'Object' : undefined;
  }

  function keys(value: object): (string | symbol)[] {
    const known = firstKeys.get(value);
    if (known?.every((key) => Object.hasOwn(value, key))) return known;
    // An export that isn't initialised yet can't be asked whether it is enumerable.
    if (types.isModuleNamespaceObject(value)) return Object.getOwnPropertyNames(value);
    // Node marks promises with these only because a debugger wants async stacks.
    const symbols = Object.getOwnPropertySymbols(value).filter((key) => !key.description?.endsWith('async_id_symbol'));
    const all: (string | symbol)[] = Object.keys(value);
    for (const key of symbols) if ({}.propertyIsEnumerable.call(value, key)) all.push(key);
    if (all.length > HUGE) firstKeys.set(value, all.slice(0, 200));
    return all;
  }

  return { types, peek, text, slot, className, keys };
}
