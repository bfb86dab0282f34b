import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { asArgument, callOn, ownProperties, type Remote } from '../inspector/remote.ts';
import type { Container, Page, Row } from './container.ts';
import { isIndex, previewOf, sizeOf } from './preview.ts';
import { propertyRow, propertyRows, type Subject } from './properties.ts';

// These run in the program, so that only one page crosses the connection. They copy descriptors and use the built-in
// iterators, so that no getter or override of the user's runs.
const ELEMENTS = `function (start, end) {
  const page = { __proto__: null };
  for (let index = start; index < end; index++) {
    const descriptor = Object.getOwnPropertyDescriptor(this, index);
    if (descriptor) Object.defineProperty(page, index, descriptor);
  }
  return page;
}`;
const entries = (collection: 'Map' | 'Set'): string => `function (start, end) {
  const page = { __proto__: null };
  let index = 0;
  for (const [key, value] of ${collection}.prototype.entries.call(this)) {
    if (index >= end) break;
    if (index >= start) page['k' + index] = key, page[index] = value;
    index++;
  }
  return page;
}`;
const ASSIGN = `function (name, value) { 'use strict'; this[name] = value; return this[name]; }`;

function mapRow({ path }: Subject, index: string, key: Remote, value: Remote): Row {
  const name = previewOf(key, { whole: true });
  if (!key.objectId) return { name, value, evaluateName: path && `${path}.get(${name})` };
  const rows = async (): Promise<Row[]> => [
    { name: 'key', value: key },
    { name: 'value', value },
  ];
  return { name: index, text: `${name} => ${previewOf(value)}`, inside: { rows } };
}

async function elementRows(subject: Subject, start: number, end: number): Promise<Row[]> {
  const { inspector, object, path } = subject;
  const copy = object.subtype === 'map' ? entries('Map') : object.subtype === 'set' ? entries('Set') : ELEMENTS;
  const page = await callOn(inspector, object, copy, [{ value: start }, { value: end }]);
  const { result } = await ownProperties(inspector, page);
  const values = new Map(result.map(({ name, value }) => [name, value]));
  return result
    .filter(({ name }) => isIndex(name))
    .map((property) => {
      const { name, value } = property;
      const key = values.get(`k${name}`);
      if (!key || !value) return propertyRow(subject, property);
      if (object.subtype === 'map') return mapRow(subject, name, key, value);
      return { name, value, evaluateName: path && `[...${path}][${name}]` };
    });
}

/** The number of children, for a collection so big that the client should ask for it page by page. */
export function pagedSize(value: Remote): number | undefined {
  const size = sizeOf(value);
  return size !== undefined && size > limits.childrenPerPage ? size : undefined;
}

/** The children of an object in the program. */
export class ObjectContainer implements Container {
  readonly #subject: Subject;

  constructor(subject: Subject) {
    this.#subject = subject;
  }

  async rows({ filter, start = 0, count }: Page): Promise<Row[]> {
    const { inspector, object } = this.#subject;
    if (sizeOf(object) === undefined) {
      const rows = filter === 'indexed' ? [] : await propertyRows(this.#subject, false);
      return rows.slice(start, count ? start + count : undefined);
    }
    // The console may have changed the collection since it was described.
    const size = sizeOf(await callOn(inspector, object, 'function () { return this; }')) ?? 0;
    if (filter === 'named') return this.#namedRows(size);
    const end = Math.min(size, start + (count || (filter ? size : limits.childrenPerPage)));
    const elements = await elementRows(this.#subject, start, end);
    if (filter === 'indexed' || (count && start + count <= size)) return elements;
    const rest = end < size ? [{ name: '...', text: `${size - end} more items` }] : [];
    return [...elements, ...rest, ...(await this.#namedRows(size))];
  }

  async location(): Promise<Protocol.Debugger.Location | undefined> {
    const { inspector, object } = this.#subject;
    const { internalProperties } = await ownProperties(inspector, object, { generatePreview: false });
    return internalProperties?.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value;
  }

  async assign(name: string, value: Remote): Promise<Remote> {
    const { inspector, object } = this.#subject;
    if (object.subtype === 'map' || object.subtype === 'set' || /^(#|\[\[|Symbol\()/.test(name)) {
      throw new Failure('unsupported', `${name} can't be set here. Use an expression in the console.`);
    }
    return callOn(inspector, object, ASSIGN, [{ value: name }, asArgument(value)], { generatePreview: true });
  }

  async #namedRows(size: number): Promise<Row[]> {
    const { subtype } = this.#subject.object;
    // To list the properties of a Map or a Set, V8 copies all of its entries.
    const costly = (subtype === 'map' || subtype === 'set') && size > limits.childrenPerPage;
    return costly ? [{ name: 'size', value: { type: 'number', value: size } }] : propertyRows(this.#subject, true);
  }
}
