import type { Lists, Pen } from './lists.ts';
import type { Reader } from './reader.ts';
import type { Dialect, Secret, ShapeOf } from './shapes.ts';

export interface Manner {
  hex: boolean;
  characters: number;
  quote(text: string): string;
  secret(of: object): Secret | undefined;
}

export type Print = ReturnType<typeof createPrinter>;

/** Prints a value on one line as `util.inspect` would, which itself runs getters such as `Symbol.toStringTag`. */
export function createPrinter(reader: Reader, lists: Lists, shapeOf: ShapeOf, dialect: Dialect) {
  /** As in Node. */
  const DEPTH = 2;

  return (root: object, { hex, characters, quote, secret }: Manner): string => {
    const around: object[] = [];
    const cycles: object[] = [];
    let room = characters;
    const pen: Pen = { value: print, property, full: () => room <= 0 };

    /** Counts text against the room, with the comma that follows it. */
    function spend(text: string): string {
      room -= text.length + 2;
      return text;
    }

    function primitive(value: unknown): string {
      if (typeof value === 'string') return quote(value);
      if (typeof value !== 'number' && typeof value !== 'bigint') return String(value);
      const digits = Object.is(value, -0) ? '-0' : `${value}${typeof value === 'bigint' ? 'n' : ''}`;
      return hex ? digits.replace(/(?<=^-?)\d+(?=n?$)/, (whole) => `0x${BigInt(whole).toString(16)}`) : digits;
    }

    function property({ value, get, set }: PropertyDescriptor): string {
      return get || set ? spend(`[${[get && 'Getter', set && 'Setter'].filter(Boolean).join('/')}]`) : print(value);
    }

    function member(owner: object, key: string | symbol): string {
      const symbol = dialect.bracketsSymbols ? `[${String(key)}]` : String(key);
      const name = spend(typeof key === 'symbol' ? symbol : /^[A-Za-z_]\w*$/.test(key) ? key : quote(key));
      try {
        return `${name}: ${property(Object.getOwnPropertyDescriptor(owner, key) ?? {})}`;
      } catch {
        return `${name}: <uninitialized>`;
      }
    }

    function proxy(value: object): string {
      spend('Proxy [  ]');
      if (around.length > DEPTH) return 'Proxy [Array]';
      around.push(value);
      const parts = secret(value)?.map(print) ?? ['...'];
      around.pop();
      return `Proxy [ ${parts.join(', ')} ]`;
    }

    function object(value: object): string {
      const shape = shapeOf(value, around.length > 0, pen, () => secret(value));
      const { head, alone, length = 0, items, empty = !items } = shape;
      const open = shape.square ? '[' : '{';
      const close = shape.square ? ']' : '}';
      // To find the named keys of a long list, V8 would list every index first.
      const all = length > lists.MOST_ITEMS ? [] : reader.keys(value);
      const keys = length > 0 ? all.filter((key) => typeof key === 'symbol' || !/^(0|[1-9]\d*)$/.test(key)) : all;
      const named = reader.types.isNativeError(value) ? keys.filter((it) => it !== 'name' && it !== 'message') : keys;
      const start = head && `${head} `;
      if (named.length === 0 && empty) return spend(alone ? head : start + open + close);
      if (around.length > DEPTH) return spend(`[${reader.className(value) ?? 'Object: null prototype'}]`);
      spend(start + open + close);
      around.push(value);
      const parts = items?.(pen) ?? [];
      if (named.some((key) => pen.full() || !parts.push(member(value, key)))) parts.push('...');
      around.pop();
      const label = cycles.includes(value) ? `<ref *${cycles.indexOf(value) + 1}> ` : '';
      return `${label}${start}${open} ${parts.join(', ')} ${close}`;
    }

    function print(value: unknown): string {
      if (value === null || (typeof value !== 'object' && typeof value !== 'function')) return spend(primitive(value));
      if (reader.types.isProxy(value)) return proxy(value);
      if (!around.includes(value)) return object(value);
      if (!cycles.includes(value)) cycles.push(value);
      return spend(`[Circular *${cycles.indexOf(value) + 1}]`);
    }

    return print(root);
  };
}
