import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { callHelper } from '../inspector/helper.ts';
import { asArgument, callOn, ownProperties, PAUSE_GROUP, type Remote, withPreviews } from '../inspector/remote.ts';
import type { Container, Page, Row } from './container.ts';
import { isIndex, previewOf, sizeOf } from './preview.ts';
import { propertyRow, propertyRows, type Subject } from './properties.ts';

/** Walking this far into a Map or a Set takes no time to speak of. */
const NEAR_START = 2000;
const ASSIGN = `function (name, value) { 'use strict'; this[name] = value; return this[name]; }`;

function mapRow({ path }: Subject, index: string, key: Remote, value: Remote, hex: boolean): Row {
  const name = previewOf(key, { whole: !key.objectId });
  if (!key.objectId) return { name, value, evaluateName: path && `${path}.get(${name})` };
  const rows = async (): Promise<Row[]> => [
    { name: 'key', value: key, evaluateName: path && `[...${path}.keys()][${index}]` },
    { name: 'value', value, evaluateName: path && `[...${path}.values()][${index}]` },
  ];
  return { name: index, text: `${name} => ${previewOf(value, { hex })}`, inside: { rows } };
}

/** The row of an entry of a Map or a Set. */
export function entryRow(subject: Subject, index: string, key: Remote, value: Remote, hex = false): Row {
  const { object, path } = subject;
  if (object.subtype === 'map') return mapRow(subject, index, key, value, hex);
  return { name: index, value, evaluateName: path && `[...${path}][${index}]` };
}

/** The rows of a page that the helper has copied, so that no more than that crosses the connection. */
async function pageRows(subject: Subject, page: Remote, hex = false): Promise<Row[]> {
  const { inspector, object } = subject;
  const { result } = await ownProperties(inspector, page);
  const plain = result.map(({ value }): Remote => value ?? { type: 'undefined' });
  const hasPairs = result.some(({ name, value }) => object.subtype === 'map' && !isIndex(name) && value?.objectId);
  const shown = hasPairs ? await withPreviews(inspector, plain, hex) : plain;
  const values = new Map(result.map(({ name }, index) => [name, shown[index]]));
  return result
    .filter(({ name }) => isIndex(name))
    .map((property) => {
      const { name } = property;
      const [key, value] = [values.get(`k${name}`), values.get(name)];
      return key && value ? entryRow(subject, name, key, value, hex) : propertyRow(subject, property);
    });
}

/** The number of children, for a collection so big that the client should ask for it page by page. */
export function pagedSize(value: Remote): number | undefined {
  const size = sizeOf(value);
  return size !== undefined && size > limits.childrenPerPage ? size : undefined;
}

/** Gives the same object for as long as nothing in the program can have changed, and none while it runs. */
export type Moment = () => object | undefined;

/** The children of an object, which the inspector may have yet to hand out. */
export function containerFor(subject: Subject, moment: Moment): Container {
  const { fetch } = subject.object;
  if (!fetch) return new ObjectContainer(subject, moment);
  const real = async (): Promise<ObjectContainer> => new ObjectContainer({ ...subject, object: await fetch() }, moment);
  return {
    rows: async (page) => (await real()).rows(page),
    location: async () => (await real()).location(),
    assign: async (name, value) => (await real()).assign(name, value),
  };
}

/** The children of an object in the program. */
export class ObjectContainer implements Container {
  readonly #subject: Subject;
  readonly #moment: Moment;
  #index: { moment: object; keys: Promise<Remote> } | undefined;

  constructor(subject: Subject, moment: Moment) {
    this.#subject = subject;
    this.#moment = moment;
  }

  async rows({ filter, start = 0, count, format }: Page): Promise<Row[]> {
    const { inspector, object } = this.#subject;
    if (sizeOf(object) === undefined) {
      const rows = filter === 'indexed' ? [] : await propertyRows(this.#subject, false);
      return rows.slice(start, count ? start + count : undefined);
    }
    // The console may have changed the collection since it was described.
    const size = sizeOf(await callOn(inspector, object, 'function () { return this; }')) ?? 0;
    if (filter === 'named') return this.#namedRows(size);
    const end = Math.min(size, start + (count || (filter ? size : limits.childrenPerPage)));
    const elements = await pageRows(this.#subject, await this.#page(start, end), format?.hex);
    if (filter === 'indexed' || (count && start + count <= size)) return elements;
    const rest = end < size ? [{ name: '...', text: `${size - end} more items` }] : [];
    return [...elements, ...rest, ...(await this.#namedRows(size))];
  }

  async location(): Promise<Protocol.Debugger.Location | undefined> {
    const { inspector, object } = this.#subject;
    const { internalProperties } = await ownProperties(inspector, object);
    return internalProperties?.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value;
  }

  async assign(name: string, value: Remote): Promise<Remote> {
    const { inspector, object } = this.#subject;
    if (object.subtype === 'map' || object.subtype === 'set' || /^(#|\[\[|Symbol\()/.test(name)) {
      throw new Failure('unsupported', `${name} can't be set here. Use an expression in the console.`);
    }
    return callOn(inspector, object, ASSIGN, [{ value: name }, asArgument(value)]);
  }

  async #page(start: number, end: number): Promise<Remote> {
    const { inspector, object } = this.#subject;
    const args = [asArgument(object), { value: start }, { value: end }];
    if (object.subtype !== 'map' && object.subtype !== 'set') return callHelper(inspector, 'elements', args);
    const moment = this.#moment();
    if (start < NEAR_START || !moment) return callHelper(inspector, 'entries', args);
    // Neither the language nor the inspector can seek in a Map or a Set, so its keys are copied once.
    if (this.#index?.moment !== moment) {
      this.#index = { moment, keys: callHelper(inspector, 'keys', [asArgument(object)], PAUSE_GROUP) };
    }
    return callHelper(inspector, 'entries', [...args, asArgument(await this.#index.keys)]);
  }

  async #namedRows(size: number): Promise<Row[]> {
    const { subtype } = this.#subject.object;
    // To list the properties of a Map or a Set, V8 copies all of its entries.
    const costly = (subtype === 'map' || subtype === 'set') && size > limits.childrenPerPage;
    return costly ? [{ name: 'size', value: { type: 'number', value: size } }] : propertyRows(this.#subject, true);
  }
}
