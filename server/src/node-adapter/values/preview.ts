import { inspect } from 'node:util';
import type { Protocol } from 'devtools-protocol';
import { limits } from '#shared/limits.ts';
import { type Remote, thrownText } from '../inspector/remote.ts';

type Preview = Protocol.Runtime.ObjectPreview;
type Property = Protocol.Runtime.PropertyPreview;

const COLLECTIONS = ['array', 'typedarray', 'map', 'set'];
/** As many as Node prints. */
const BUFFER_BYTES = 50;

export const isIdentifier = (name: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
export const isIndex = (name: string): boolean => /^(0|[1-9]\d*)$/.test(name);

/** The number of elements or entries, for an array, a typed array, a Map or a Set. */
export function sizeOf({ subtype, description = '' }: Remote | Preview): number | undefined {
  const digits = COLLECTIONS.includes(subtype ?? '') ? /\((\d+)\)$/.exec(description)?.[1] : undefined;
  return digits === undefined ? undefined : Number(digits);
}

export function typeOf({ type, subtype, className }: Remote): string {
  return subtype === 'null' ? 'null' : type === 'object' ? (className ?? 'Object') : type;
}

function quote(text: string, maxStringLength: number = limits.valueCharacters): string {
  return inspect(text, { maxStringLength, breakLength: Number.POSITIVE_INFINITY });
}

function functionText(source: string, knownName = ''): string {
  const declared = /^class\b\s*(?!extends\b)([\w$]*)/.exec(source);
  if (declared) return `[class ${declared[1] || knownName || '(anonymous)'}]`;
  const [, async, star, name] = /^(async\b\s*)?(?:function\b\s*)?(\*\s*)?(?:([\w$]+)\s*\()?/.exec(source) ?? [];
  const kind = `${async ? 'Async' : ''}${star ? 'Generator' : ''}Function`;
  return name || knownName ? `[${kind}: ${name || knownName}]` : `[${kind} (anonymous)]`;
}

function dateText(description: string): string {
  const date = new Date(description);
  return Number.isNaN(date.getTime()) ? description : date.toISOString();
}

/** A value inside another, of which V8 gives only a few words. */
function innerText({ type, subtype, value = '' }: Omit<Property, 'name'>): string {
  if (type === 'string') return quote(value);
  if (type === 'accessor') return '[Getter]';
  if (type === 'function') return '[Function]';
  if (type !== 'object' || subtype === 'null' || subtype === 'regexp') return value;
  if (subtype === 'date') return dateText(value);
  return `[${subtype === 'error' ? value.split('\n')[0] : value}]`;
}

function entryText(preview: Preview): string {
  if (preview.type === 'object' && preview.subtype !== 'null') return objectText(preview);
  return innerText({ ...preview, value: preview.description });
}

function propertyText(property: Property): string {
  const { name } = property;
  const key = name.startsWith('Symbol(') ? `[${name}]` : isIdentifier(name.replace(/^#/, '')) ? name : quote(name);
  return `${key}: ${innerText(property)}`;
}

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function enclose(prefix: string, [open, close]: '[]' | '{}', items: string[]): string {
  return `${prefix && `${prefix} `}${open}${items.length > 0 ? ` ${items.join(', ')} ` : ''}${close}`;
}

function arrayText({ description = '', subtype, properties, overflow }: Preview, size: number): string {
  const elements = properties.filter(({ name }) => isIndex(name));
  if (description.startsWith('Buffer(')) {
    const bytes = elements.slice(0, BUFFER_BYTES).map(({ value }) => Number(value).toString(16).padStart(2, '0'));
    return `<Buffer ${bytes.join(' ')}${size > bytes.length ? ` ... ${plural(size - bytes.length, 'more byte')}` : ''}>`;
  }
  const items: string[] = [];
  let next = 0;
  for (const element of elements) {
    if (Number(element.name) > next) items.push(`<${plural(Number(element.name) - next, 'empty item')}>`);
    items.push(innerText(element));
    next = Number(element.name) + 1;
  }
  if (size > next)
    items.push(overflow ? `... ${plural(size - next, 'more item')}` : `<${plural(size - next, 'empty item')}>`);
  if (subtype === 'array') items.push(...properties.filter(({ name }) => !isIndex(name)).map(propertyText));
  return enclose(description.startsWith('Array(') ? '' : description, '[]', items);
}

function promiseText(properties: Property[]): string {
  const state = properties.find(({ name }) => name === '[[PromiseState]]')?.value;
  const result = properties.find(({ name }) => name === '[[PromiseResult]]');
  if (state === 'pending' || !result) return 'Promise { <pending> }';
  return `Promise { ${state === 'rejected' ? '<rejected> ' : ''}${innerText(result)} }`;
}

function objectText(preview: Preview): string {
  const { subtype, description = 'Object', properties, entries, overflow } = preview;
  if (subtype === 'date') return dateText(description);
  if (subtype === 'regexp') return description;
  if (subtype === 'error') return thrownText({ type: 'object', description });
  if (subtype === 'promise') return promiseText(properties);
  if (subtype === 'array' || subtype === 'typedarray') return arrayText(preview, sizeOf(preview) ?? 0);
  const items =
    entries || subtype === 'map' || subtype === 'set'
      ? (entries ?? []).map(({ key, value }) => (key ? `${entryText(key)} => ` : '') + entryText(value))
      : properties.map(propertyText);
  return enclose(description === 'Object' ? '' : description, '{}', overflow ? [...items, '...'] : items);
}

/** A value on one line, in the notation of Node's `util.inspect`, without running any of the program's code. */
export function previewOf(value: Remote, { name = '', whole = false } = {}): string {
  const { type, subtype, description = '', preview } = value;
  if (type === 'string') return quote(value.value, whole ? Number.POSITIVE_INFINITY : undefined);
  if (type === 'function') return functionText(description, isIdentifier(name) ? name : '');
  if (type !== 'object' || subtype === 'null') return description || String(value.value);
  const text = preview ? objectText(preview) : subtype === 'error' ? thrownText(value) : description;
  return text.length > limits.valueCharacters ? `${text.slice(0, limits.valueCharacters)}...` : text;
}
