import { inspect } from 'node:util';
import { limits } from '#shared/limits.ts';
import { type Remote, thrownText } from '../inspector/remote.ts';

const COLLECTIONS = ['array', 'typedarray', 'map', 'set'];

export const isIdentifier = (name: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
export const isIndex = (name: string): boolean => /^(0|[1-9]\d*)$/.test(name);

/** The number of elements or entries, for an array, a typed array, a Map or a Set. */
export function sizeOf({ subtype, description = '' }: Remote): number | undefined {
  const digits = COLLECTIONS.includes(subtype ?? '') ? /\((\d+)\)$/.exec(description)?.[1] : undefined;
  return digits === undefined ? undefined : Number(digits);
}

export function typeOf({ type, subtype, className }: Remote): string {
  return subtype === 'null' ? 'null' : type === 'object' ? (className ?? 'Object') : type;
}

/** The printer ends a line neatly at about the limit. One long name or message may still run far past it. */
const LONGEST_PREVIEW = 1.5 * limits.valueCharacters;

/** A value on one line, in the notation of Node's `util.inspect`. An object must come from `withPreviews`. */
export function previewOf(value: Remote, { whole = false, hex = false } = {}): string {
  const { type, subtype, description = String(value.value), summary } = value;
  if (type === 'string') {
    const maxStringLength = whole ? null : limits.valueCharacters;
    return inspect(value.value, { maxStringLength, breakLength: Number.POSITIVE_INFINITY });
  }
  if (hex && (type === 'number' || type === 'bigint')) {
    return description.replace(/(?<=^-?)\d+(?=n?$)/, (digits) => `0x${BigInt(digits).toString(16)}`);
  }
  const text = summary?.text || (subtype === 'error' ? thrownText(value) : description);
  return text.length > LONGEST_PREVIEW && !whole ? `${text.slice(0, limits.valueCharacters)}...` : text;
}
