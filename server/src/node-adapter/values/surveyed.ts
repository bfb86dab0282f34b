import type { Protocol } from 'devtools-protocol';
import { callHelper } from '../inspector/helper.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { asArgument, type Remote, withPreviews } from '../inspector/remote.ts';
import type { Row } from './container.ts';
import { entryRow } from './objects.ts';
import type { Item, Member, Survey } from './printer/survey.ts';
import { propertyRow, propertyRows } from './properties.ts';

/** The helper lists the others in another way than the inspector, which also shows their internal slots. */
const LISTED_SUBTYPES = [undefined, 'array', 'map', 'set'];
/** Stands for the id of an object that the inspector hasn't handed out. */
const UNFETCHED = 'unfetched';

/** What V8 calls each kind of object. It is asked once, about the first that is met. */
const samples = new WeakMap<Inspector, Map<number, Remote>>();

/** A survey's objects, in the shapes in which the inspector would have given them. */
export class SurveyedObjects {
  readonly #inspector: Inspector;
  readonly #survey: Survey;
  readonly #anchor: Remote;
  readonly #remotes: Remote[] = [];
  readonly #indexes = new Map<Remote, number>();

  /** `anchor` is any object of the stop, in the survey's context. */
  static async of(inspector: Inspector, survey: Survey, anchor: Remote): Promise<SurveyedObjects> {
    const objects = new SurveyedObjects(inspector, survey, anchor);
    await objects.#describe();
    return objects;
  }

  private constructor(inspector: Inspector, survey: Survey, anchor: Remote) {
    this.#inspector = inspector;
    this.#survey = survey;
    this.#anchor = anchor;
  }

  remote(item: Item): Remote {
    return (typeof item === 'number' ? this.#remotes[item] : item) as Remote;
  }

  readonly property = ({
    name,
    item,
    get,
    set,
    symbol,
    enumerable = true,
  }: Member): Protocol.Runtime.PropertyDescriptor => {
    const present = (flag: boolean | undefined): Remote | undefined =>
      flag ? { type: 'function', objectId: UNFETCHED } : undefined;
    const value = item === undefined ? undefined : this.remote(item);
    return {
      name,
      value,
      get: present(get),
      set: present(set),
      symbol: present(symbol),
      enumerable,
      configurable: true,
    };
  };

  /** An object's rows, if the survey has them. A long array lacks its later elements, and a huge one its named rows. */
  rows(object: Remote, path: string | undefined): Row[] | undefined {
    const index = this.#indexes.get(object) ?? -1;
    const { members, prototype } = this.#survey.objects[index] ?? {};
    if (!members || !LISTED_SUBTYPES.includes(object.subtype)) return undefined;
    const subject = { inspector: this.#inspector, object, path };
    const rows = members.map((member): Row => {
      const { name, key, item } = member;
      if (key !== undefined && item !== undefined) return entryRow(subject, name, this.remote(key), this.remote(item));
      const row = propertyRow(subject, this.property(member));
      if (!member.get) return row;
      // To run the getter, the inspector has to find it first.
      const run = async (): Promise<Row[]> => {
        const found = (await propertyRows({ ...subject, object: await this.#fetch(index) }, false)).find(
          (other) => other.name === name,
        );
        return (found && 'inside' in found && found.inside?.rows({})) || [];
      };
      return { ...row, inside: { rows: run } };
    });
    if (prototype === undefined) return rows;
    const value = this.remote(prototype);
    return [...rows, { name: '[[Prototype]]', value, label: value.description, hint: { visibility: 'internal' } }];
  }

  #fetch(index: number): Promise<Remote> {
    return callHelper(this.#inspector, 'held', [{ value: index }, asArgument(this.#anchor)]);
  }

  async #describe(): Promise<void> {
    const { objects } = this.#survey;
    const kinds = samples.get(this.#inspector) ?? new Map<number, Remote>([[0, { type: 'function' }]]);
    samples.set(this.#inspector, kinds);
    const unknown = new Map<number, number>();
    const odd: number[] = [];
    for (const [index, { kind, text }] of objects.entries()) {
      if (kind === undefined || text === undefined) odd.push(index);
      else if (!kinds.has(kind)) unknown.set(kind, index);
    }
    const [fetched] = await Promise.all([
      Promise.all(odd.map((index) => this.#fetch(index))).then((found) => withPreviews(this.#inspector, found)),
      ...[...unknown].map(async ([kind, index]) => kinds.set(kind, await this.#fetch(index))),
    ]);
    const real = new Map(odd.map((index, at) => [index, fetched[at]]));
    for (const [index, { identity, text = '', kind = 0, size }] of objects.entries()) {
      const sample = kinds.get(kind);
      const remote = real.get(index) ?? {
        type: 'object',
        ...sample,
        description: size === undefined ? sample?.description : `${sample?.className}(${size})`,
        objectId: UNFETCHED,
        summary: { identity, text },
        fetch: () => this.#fetch(index),
      };
      this.#remotes.push(remote);
      this.#indexes.set(remote, index);
    }
  }
}
