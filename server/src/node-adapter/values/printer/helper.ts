import type * as Url from 'node:url';
import type * as Util from 'node:util';
import type { createLists } from './lists.ts';
import type { createPrinter } from './printer.ts';
import type { createReader } from './reader.ts';
import type { createShapes, Dialect, Secret } from './shapes.ts';
import type { Budget, createSurveyor } from './survey.ts';

export interface Summary {
  text: string;
  identity: number;
}

export interface Wish {
  /** How many of the arguments are to be summarized. The rest are threes of an object and its secret. */
  count: number;
  hex: boolean;
  characters: number;
  /** Print what is known, and ask for no more secrets. */
  last: boolean;
}

export type Helper = ReturnType<typeof createHelper>;

/** The object in the program through which the adapter reads values. */
export function createHelper(
  { inspect, types }: typeof Util,
  { URL }: typeof Url,
  ...[makeReader, makeLists, makeShapes, makePrinter, makeSurveyor]: [
    typeof createReader,
    typeof createLists,
    typeof createShapes,
    typeof createPrinter,
    typeof createSurveyor,
  ]
) {
  const options = { breakLength: Number.POSITIVE_INFINITY, colors: false };
  const dialect: Dialect = {
    bracketsSlots: inspect(new ArrayBuffer(0), options).includes('[byteLength]'),
    bracketsSymbols: inspect({ [Symbol()]: 0 }, options).includes('[Symbol'),
    href: (url) => (Object.getPrototypeOf(url) === URL.prototype ? reader.slot(URL.prototype, 'href', url) : undefined),
  };
  const reader = makeReader(types);
  const lists = makeLists(reader);
  const printAny = makePrinter(reader, lists, makeShapes(reader, lists, dialect), dialect);
  const has = (value: object, ...names: string[]): boolean =>
    !types.isProxy(value) && names.every((name) => Object.hasOwn(value, name));
  /** These two are in scope throughout a CommonJS file, and each leads to all modules, so they are only named. */
  const print: typeof printAny = (value, manner) => {
    if (typeof value === 'function' && has(value, 'extensions', 'cache', 'resolve', 'main'))
      return '[Function: require]';
    const isModule = has(Object(value), 'paths', 'exports', 'filename', 'loaded', 'children');
    return isModule ? '[CommonJS module]' : printAny(value, manner);
  };
  const identities = new WeakMap<object, number>();
  /** A promise that has settled stays so, and need not be asked about at every step. */
  const settled = new WeakMap<object, Secret>();
  const surveyor = makeSurveyor(reader);
  let lastIdentity = 0;
  /** The objects of the last survey, by its indexes. */
  let held: object[] = [];

  function identify(value: object): number {
    if (!identities.has(value)) identities.set(value, ++lastIdentity);
    return identities.get(value) ?? 0;
  }

  const quoter =
    (characters: number) =>
    (text: string): string =>
      text.length < 80 && /^[\w .,/-]*$/.test(text)
        ? `'${text}'`
        : inspect(text, { ...options, maxStringLength: characters });

  return {
    /** Gives the summaries as JSON, or else the objects whose secrets it needs first. */
    summarize({ count, hex, characters, last }: Wish, ...values: object[]): string | object[] {
      const secrets = new Map<object | undefined, Secret>();
      for (let at = count; at < values.length; at += 3) secrets.set(values[at], [values[at + 1], values[at + 2]]);
      for (const [of, known] of secrets) if (types.isPromise(of) && known[0] !== 'pending') settled.set(of, known);
      const wanted = new Set<object>();
      const secret = (of: object): Secret | undefined => secrets.get(of) ?? settled.get(of) ?? void wanted.add(of);
      const quote = quoter(characters);
      const summaries = values.slice(0, count).map((value): Summary => {
        const identity = identify(value);
        try {
          return { identity, text: print(value, { hex, characters, quote, secret }) };
        } catch {
          return { identity, text: '' };
        }
      });
      return wanted.size > 0 && !last ? [...wanted] : JSON.stringify(summaries);
    },

    /** Gives a `Survey` as JSON. */
    survey(budget: Budget, ...roots: object[]): string {
      const { characters } = budget;
      const quote = quoter(characters);
      const printOpenly = (value: object): string | undefined => {
        let open = true;
        const secret = (of: object): Secret | undefined => {
          open &&= settled.has(of);
          return settled.get(of);
        };
        try {
          const text = print(value, { hex: false, characters, quote, secret });
          return open ? text : undefined;
        } catch {
          return undefined;
        }
      };
      const found = surveyor(budget, { identify, print: printOpenly }, roots);
      held = found.held;
      return JSON.stringify(found.survey);
    },

    held: (index: number): object | undefined => held[index],

    /** The whole of a value, as the program itself would print it. */
    whole: (value: unknown): string => inspect(value, { depth: 20, maxArrayLength: null, maxStringLength: null }),

    /** The inspector shows the exports of an ES module as getters, though reading them runs nothing. */
    exports(namespace: object): object | undefined {
      if (!types.isModuleNamespaceObject(namespace)) return undefined;
      const copy = Object.create(null);
      for (const name of reader.keys(namespace)) {
        try {
          copy[name] = Reflect.get(namespace, name);
        } catch {
          // It isn't initialised yet.
        }
      }
      return copy;
    },

    /** Copies descriptors, so that no getter runs. */
    elements(list: object, start: number, end: number): object {
      const page = Object.create(null);
      for (let index = start; index < end; index++) {
        const descriptor = Object.getOwnPropertyDescriptor(list, index);
        if (descriptor) Object.defineProperty(page, index, descriptor);
      }
      return page;
    },

    /** The keys of a Map or a Set, which V8 copies natively. */
    keys: (collection: object): unknown[] =>
      Array.from(Reflect.apply((types.isMap(collection) ? Map : Set).prototype.keys, collection, [])),

    /** Values by index, and their keys by `k` and the index. Without `keys`, it has to walk to the start. */
    entries(collection: object, start: number, end: number, keys?: unknown[]): object {
      const isMap = types.isMap(collection);
      const page = Object.create(null);
      let index = keys ? start : 0;
      for (const key of keys?.slice(start, end) ?? Reflect.apply((isMap ? Map : Set).prototype.keys, collection, [])) {
        if (index >= end) break;
        if (index >= start) {
          page[`k${index}`] = key;
          page[index] = isMap ? Map.prototype.get.call(collection, key) : key;
        }
        index++;
      }
      return page;
    },
  };
}
