import type { Lists, Pen } from './lists.ts';
import type { Reader } from './reader.ts';

/** How an object is printed, apart from its named properties. */
export interface Shape {
  /** What stands before the brackets. */
  head: string;
  /** The head is the whole of it unless there are properties. */
  alone?: boolean;
  square?: boolean;
  /** Its keys begin with this many indexes, which the items stand for. */
  length?: number;
  empty?: boolean;
  items?(pen: Pen): string[];
}

/** What only the inspector can read: a promise's state and result, or a proxy's target and handler. */
export type Secret = [unknown, unknown];

/** Where the program's Node prints differently from other versions, and the one getter of its own that we call. */
export interface Dialect {
  bracketsSlots: boolean;
  bracketsSymbols: boolean;
  href(url: object): string | undefined;
}

export type ShapeOf = ReturnType<typeof createShapes>;

export function createShapes({ types, text, slot, className }: Reader, lists: Lists, dialect: Dialect) {
  const slotName = (name: string): string => (dialect.bracketsSlots ? `[${name}]` : name);
  const boxes = [
    [types.isNumberObject, Number],
    [types.isStringObject, String],
    [types.isBooleanObject, Boolean],
    [types.isBigIntObject, BigInt],
    [types.isSymbolObject, Symbol],
  ] as const;

  function functionHead(value: object): string {
    const name = text(value, 'name');
    if (/^class\b(?!\s*\()/.test(Function.prototype.toString.call(value))) {
      const parent = text(Object.getPrototypeOf(value), 'name');
      return `[class ${name || '(anonymous)'}${parent && ` extends ${parent}`}]`;
    }
    const kind = `${types.isAsyncFunction(value) ? 'Async' : ''}${types.isGeneratorFunction(value) ? 'Generator' : ''}`;
    return `[${kind}Function${name ? `: ${name}` : ' (anonymous)'}]`;
  }

  function errorHead(value: object, kind = 'Error'): string {
    const [name, message] = [text(value, 'name') || 'Error', text(value, 'message')];
    return `${name === 'Error' ? kind : name}${message && `: ${message}`}`;
  }

  function single(value: object, kind: string | undefined, nested: boolean, pen: Pen): Shape | undefined {
    const named = (builtIn: string, rest: string): string => (kind === builtIn ? rest : `${kind} ${rest}`);
    if (typeof value === 'function') return { head: functionHead(value) };
    if (types.isNativeError(value)) return { head: nested ? `[${errorHead(value, kind)}]` : errorHead(value, kind) };
    if (types.isDate(value)) {
      const time = Date.prototype.getTime.call(value);
      return { head: named('Date', Number.isNaN(time) ? 'Invalid Date' : new Date(time).toISOString()) };
    }
    if (types.isRegExp(value)) {
      const flags = ['hasIndices', 'global', 'ignoreCase', 'multiline', 'dotAll', 'unicode', 'unicodeSets', 'sticky'];
      const letters = flags.map((flag, at) => (slot(RegExp.prototype, flag, value) ? 'dgimsuvy'[at] : ''));
      return { head: named('RegExp', `/${slot(RegExp.prototype, 'source', value)}/${letters.join('')}`) };
    }
    const box = types.isBoxedPrimitive(value) && boxes.find(([is]) => is(value))?.[1];
    if (!box) return undefined;
    const inner: unknown = Reflect.apply(box.prototype.valueOf, value, []);
    return { head: `[${box.name}: ${pen.value(inner)}]`, length: typeof inner === 'string' ? inner.length : 0 };
  }

  return (value: object, nested: boolean, pen: Pen, secret: () => Secret | undefined): Shape => {
    const kind = className(value);
    const tag = types.isTypedArray(value)
      ? slot<string>(lists.typedArray, Symbol.toStringTag, value)
      : text(value, Symbol.toStringTag);
    const head = (fallback: string, size = ''): string => {
      const name = kind ? kind + size : `[${fallback}${size}: null prototype]`;
      return tag && tag !== (kind ?? fallback) ? `${name} [${tag}]` : name;
    };
    if (Array.isArray(value) || types.isTypedArray(value)) {
      const length = Array.isArray(value) ? value.length : slot(lists.typedArray, 'length', value);
      if (kind === 'Buffer' && types.isUint8Array(value))
        return { head: `<Buffer ${lists.bytes(value)}>`, alone: true, length };
      const items = (inner: Pen): string[] => lists.elements(value, length, inner);
      const plain = kind === 'Array' && !tag;
      return { head: plain ? '' : head('Array', `(${length})`), square: true, length, empty: length === 0, items };
    }
    if (types.isArgumentsObject(value)) return { head: '[Arguments]' };
    // Most objects are plain, and each of the questions below is a call into Node.
    if (kind === 'Object' && !tag && typeof value === 'object') return { head: '' };
    if (types.isMap(value) || types.isSet(value)) {
      const isMap = types.isMap(value);
      const size = slot((isMap ? Map : Set).prototype, 'size', value);
      const items = (inner: Pen): string[] => lists.entries(value, isMap, inner);
      return { head: head(isMap ? 'Map' : 'Set', `(${size})`), empty: size === 0, items };
    }
    const simple = single(value, kind, nested, pen);
    if (simple) return { ...simple, alone: true };
    const holding = (items: NonNullable<Shape['items']>): Shape => ({ head: head('Object'), items });
    if (types.isWeakMap(value) || types.isWeakSet(value)) return holding(() => ['<items unknown>']);
    if (types.isMapIterator(value) || types.isSetIterator(value)) return { head: `[${tag}]`, items: () => ['...'] };
    if (types.isPromise(value)) {
      return holding((inner) => {
        const [state, result] = secret() ?? [];
        if (!state || state === 'pending') return [state ? '<pending>' : '...'];
        return [`${state === 'rejected' ? '<rejected> ' : ''}${inner.value(result)}`];
      });
    }
    if (types.isAnyArrayBuffer(value)) {
      const { prototype } = types.isArrayBuffer(value) ? ArrayBuffer : SharedArrayBuffer;
      const size = slot(prototype, 'byteLength', value);
      // A detached buffer has no size, and can't be viewed.
      const bytes = size > 0 ? lists.bytes(new Uint8Array(value), lists.MOST_ITEMS) : '';
      return holding((inner) => [`[Uint8Contents]: <${bytes}>`, `${slotName('byteLength')}: ${inner.value(size)}`]);
    }
    if (types.isDataView(value)) {
      const names = ['byteLength', 'byteOffset', 'buffer'];
      return holding((inner) =>
        names.map((it) => `${slotName(it)}: ${inner.value(slot(DataView.prototype, it, value))}`),
      );
    }
    const href = kind === 'URL' && dialect.href(value);
    if (href) return holding((inner) => [`href: ${inner.value(href)}`, '...']);
    if (types.isModuleNamespaceObject(value)) return { head: head('Module') };
    return { head: head('Object') };
  };
}
