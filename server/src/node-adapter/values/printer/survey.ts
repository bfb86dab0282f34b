import type { Reader } from './reader.ts';

/** A primitive as the inspector would give it, or an object by its index. */
export type Item = number | { type: string; subtype?: 'null'; value?: string; description?: string };

export interface Member {
  name: string;
  item?: Item | undefined;
  /** For an entry of a Map or a Set. */
  key?: Item;
  get?: boolean;
  set?: boolean;
  symbol?: boolean | undefined;
  enumerable?: boolean | undefined;
}

export interface Surveyed {
  identity: number;
  /** Absent if only the inspector can tell. */
  text?: string | undefined;
  /** Objects of one kind have one class to V8. A function is of kind 0, and an odd object of none. */
  kind?: number | undefined;
  size?: number | undefined;
  /** Absent if they are past the budget, or if the language can't list them as the inspector does. */
  members?: Member[] | undefined;
  prototype?: number | undefined;
}

export interface Survey {
  /** For each of the arguments that are scopes. The rest of them are the first objects. */
  scopes: (Member[] | null)[];
  objects: Surveyed[];
}

export interface Budget {
  scopes: number;
  lists: number;
  values: number;
  page: number;
  elements: number;
  characters: number;
  /** Patterns for the class and the preview of an object that is not to be opened. */
  skip: { type?: string | undefined; value?: string | undefined };
}

export interface Describer {
  identify(value: object): number;
  print(value: object): string | undefined;
}

/** Lists all that some scopes hold in one go, breadth first. It runs no getter and no trap. */
export function createSurveyor({ types, className, slot }: Reader) {
  /** The kind of an object without a prototype. Any other's is its prototype's identity, a whole number. */
  const BARE = 0.5;
  const secretive = new WeakMap<object, boolean>();
  const isObject = (value: unknown): value is object => Object(value) === value;
  const sourceOf = (code: unknown): string =>
    typeof code === 'function' ? Function.prototype.toString.call(code) : '';
  const isOdd = (value: object): boolean =>
    types.isProxy(value) || types.isArgumentsObject(value) || types.isModuleNamespaceObject(value);

  /** Only the inspector sees private members. */
  function mayHavePrivates(prototype: object): boolean {
    const known = secretive.get(prototype);
    if (known !== undefined) return known;
    const found = /#[\p{ID_Start}$_]/u.test(sourceOf(Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value));
    secretive.set(prototype, found);
    return found;
  }

  const accessors = (prototype: object): [string, PropertyDescriptor][] =>
    Object.getOwnPropertyNames(prototype).flatMap((name): [string, PropertyDescriptor][] => {
      const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
      return descriptor && !('value' in descriptor) && name !== '__proto__' ? [[name, descriptor]] : [];
    });

  function sizeOf(value: object): number | undefined {
    if (Array.isArray(value)) return value.length;
    if (types.isMap(value)) return slot(Map.prototype, 'size', value);
    return types.isSet(value) ? slot(Set.prototype, 'size', value) : undefined;
  }

  return (budget: Budget, { identify, print }: Describer, roots: object[]): { survey: Survey; held: object[] } => {
    const held: object[] = [];
    const objects: Surveyed[] = [];
    const indexes = new Map<object, number>();
    const prototypes = new Map<object, number>();
    const inherited = new Map<object, [string, PropertyDescriptor][]>();
    const [skipType, skipValue] = [budget.skip.type, budget.skip.value].map((it) => (it ? new RegExp(it) : undefined));
    let { lists, values } = budget;

    function hold(value: object, surveyed: Surveyed): number {
      objects.push(surveyed);
      return held.push(value) - 1;
    }

    function surveyed(value: object): Surveyed {
      const identity = identify(value);
      const text = print(value);
      if (typeof value === 'function' && !types.isProxy(value)) return { identity, text, kind: 0 };
      if (isOdd(value) || types.isArrayBufferView(value)) return { identity, text };
      if (Object.hasOwn(value, 'constructor') || Object.hasOwn(value, Symbol.toStringTag)) return { identity, text };
      const prototype = Object.getPrototypeOf(value);
      return { identity, text, kind: prototype ? identify(prototype) : BARE, size: sizeOf(value) };
    }

    function itemOf(value: unknown): Item {
      if (isObject(value)) {
        const index = indexes.get(value) ?? hold(value, surveyed(value));
        indexes.set(value, index);
        return index;
      }
      if (typeof value === 'string') return { type: 'string', value: value.slice(0, budget.characters + 1) };
      if (value === null) return { type: 'object', subtype: 'null', description: 'null' };
      const description = Object.is(value, -0) ? '-0' : String(value) + (typeof value === 'bigint' ? 'n' : '');
      return { type: typeof value, description };
    }

    function member(key: string | symbol, { value, get, set, enumerable }: PropertyDescriptor): Member {
      const [name, symbol] = [String(key), typeof key === 'symbol' || undefined];
      return get || set
        ? { name, enumerable, symbol, get: !!get, set: !!set }
        : { name, enumerable, symbol, item: itemOf(value) };
    }

    /** In the inspector's order, which has the enumerable names first. */
    function own(value: object, keys = Reflect.ownKeys(value)): Member[] {
      const first: Member[] = [];
      const rest: Member[] = [];
      for (const key of keys) {
        if (typeof key === 'symbol' && key.description?.endsWith('async_id_symbol')) continue;
        try {
          const descriptor = Object.getOwnPropertyDescriptor(value, key);
          if (descriptor)
            (descriptor.enumerable && typeof key === 'string' ? first : rest).push(member(key, descriptor));
        } catch {
          // A variable that isn't initialised yet.
          first.push({ name: String(key) });
        }
      }
      return first.concat(rest);
    }

    function membersOf(value: object, size = 0): Member[] | undefined {
      if (types.isNativeError(value) || types.isBoxedPrimitive(value) || types.isPromise(value)) return undefined;
      const isCollection = types.isMap(value) || types.isSet(value);
      const isLong = size > budget.page;
      if (isLong && isCollection) return undefined;
      const first = Array.from({ length: isLong ? Math.min(size, budget.elements) : 0 }, (_, index) => `${index}`);
      // To find the named keys, V8 would list every index first.
      if (size > budget.values) return own(value, first);
      const getters = new Map<string, PropertyDescriptor>();
      for (let at = Object.getPrototypeOf(value); at; at = Object.getPrototypeOf(at)) {
        if (types.isProxy(at) || mayHavePrivates(at)) return undefined;
        if (!inherited.has(at)) inherited.set(at, accessors(at));
        for (const [name, descriptor] of inherited.get(at) ?? [])
          if (!getters.has(name) && !Object.hasOwn(value, name)) getters.set(name, descriptor);
      }
      const all = Reflect.ownKeys(value);
      // An array's first key after its indexes is `length`.
      const keys = isLong ? [...first, ...all.slice(all.lastIndexOf('length'))] : all;
      if (keys.length > values) return undefined;
      const members: Member[] = [];
      const { entries } = (types.isMap(value) ? Map : Set).prototype;
      for (const [key, entry] of isCollection ? Reflect.apply(entries, value, []) : []) {
        if (types.isMap(value) && (isObject(key) || typeof key === 'symbol')) return undefined;
        if (typeof key === 'string' && key.length > budget.characters) return undefined;
        members.push({ name: `${members.length}`, key: itemOf(key), item: itemOf(entry) });
      }
      members.push(...own(value, keys));
      for (const [name, descriptor] of getters) {
        // The inspector runs a getter of V8's own.
        const isNative = sourceOf(descriptor.get).endsWith('{ [native code] }');
        if (isNative && !(isCollection && name === 'size')) return undefined;
        members.push(member(name, isNative ? { value: size, enumerable: false } : descriptor));
      }
      return members;
    }

    for (const root of roots.slice(budget.scopes)) indexes.set(root, hold(root, surveyed(root)));
    const scopes = roots.slice(0, budget.scopes).map((scope) => (types.isProxy(scope) ? null : own(scope)));
    // The list grows meanwhile.
    for (const [index, value] of held.entries()) {
      const entry = objects[index];
      if (lists <= 0 || values <= 0) break;
      if (!entry?.kind || entry.kind < 0 || skipType?.test(className(value) ?? '') || skipValue?.test(entry.text ?? ''))
        continue;
      entry.members = membersOf(value, entry.size);
      lists--;
      values -= entry.members?.length ?? 0;
      const prototype = entry.members && Object.getPrototypeOf(value);
      if (!prototype) continue;
      const identity = identify(prototype);
      entry.prototype = prototypes.get(prototype) ?? hold(prototype, { identity, text: '', kind: -identity });
      prototypes.set(prototype, entry.prototype);
    }
    return { survey: { scopes, objects }, held };
  };
}
