import type { Protocol } from 'devtools-protocol';
import { callHelper } from '../inspector/helper.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { asArgument, callOn, ownProperties, type Remote } from '../inspector/remote.ts';
import type { Row } from './container.ts';
import { isIdentifier, isIndex } from './preview.ts';

/** An object, and the expression that gives it if there is one. */
export interface Subject {
  inspector: Inspector;
  object: Remote;
  path: string | undefined;
}

type Property = Protocol.Runtime.PrivatePropertyDescriptor & { symbol?: Remote; enumerable?: boolean };

/** Slots that say nothing to a user, or that other rows show better. */
const HIDDEN_SLOTS = [
  '[[FunctionLocation]]',
  '[[GeneratorLocation]]',
  '[[Scopes]]',
  '[[IsGenerator]]',
  '[[ArrayBufferData]]',
];

/** Slots that are known better by V8's name for them than by a preview. */
const NAMED_SLOTS = ['[[Prototype]]', '[[Entries]]', '[[PrivateMethods]]'];

function memberPath(path: string | undefined, name: string, isPrivate: boolean): string | undefined {
  if (path === undefined) return undefined;
  if (isPrivate || isIdentifier(name)) return `${path}.${name}`;
  return `${path}[${isIndex(name) ? name : JSON.stringify(name)}]`;
}

/** A getter runs only when its row is opened. */
export function propertyRow({ inspector, object, path }: Subject, property: Property, isPrivate = false): Row {
  const { name, value, get, set, symbol, enumerable } = property;
  const evaluateName = symbol ? undefined : memberPath(path, name, isPrivate);
  const visibility = isPrivate ? 'private' : enumerable === false ? 'internal' : undefined;
  if (value) return { name, evaluateName, value, hint: visibility && { visibility } };
  if (!get?.objectId) return { name, text: set?.objectId ? '[Setter]' : 'undefined' };
  const rows = async (): Promise<Row[]> => {
    const call = 'function (getter) { return getter.call(this); }';
    const result = await callOn(inspector, object, call, [asArgument(get)]);
    return [{ name, evaluateName, value: result }];
  };
  const text = set?.objectId ? '[Getter/Setter]' : '[Getter]';
  return { name, evaluateName, text, inside: { rows }, hint: { lazy: true } };
}

/** A plain copy of the exports, if this is an ES module. */
export async function exportsOf(inspector: Inspector, object: Remote): Promise<Remote | undefined> {
  const copy = object.className === 'Module' ? await callHelper(inspector, 'exports', [asArgument(object)]) : undefined;
  return copy?.objectId ? copy : undefined;
}

/** An object's own properties, its private fields, the getters that it inherits, and V8's internal slots. */
export async function propertyRows(subject: Subject, withoutElements: boolean): Promise<Row[]> {
  const { inspector } = subject;
  const object = (await exportsOf(inspector, subject.object)) ?? subject.object;
  const [own, accessors] = await Promise.all([
    ownProperties(inspector, object, { nonIndexedPropertiesOnly: withoutElements }),
    ownProperties(inspector, object, {
      ownProperties: false,
      accessorPropertiesOnly: true,
      nonIndexedPropertiesOnly: true,
    }),
  ]);
  const names = new Set(['__proto__', ...own.result.map(({ name }) => name)]);
  const inherited = accessors.result.filter(
    ({ name, symbol, get }) =>
      !names.has(name) && !symbol && !(object.type === 'function' && get?.description?.includes('[native code]')),
  );
  const isCollection = object.subtype === 'map' || object.subtype === 'set';
  const slots = (own.internalProperties ?? []).filter(
    ({ name }) => !HIDDEN_SLOTS.includes(name) && !(isCollection && name === '[[Entries]]'),
  );
  const privates = [...(accessors.privateProperties ?? []), ...(own.privateProperties ?? [])];
  return [
    ...own.result
      .filter(({ name }) => !name.endsWith('async_id_symbol)'))
      .map((property) => propertyRow(subject, property)),
    ...[...new Map(privates.map((it) => [it.name, it])).values()].map((it) => propertyRow(subject, it, true)),
    ...inherited.map((property) => propertyRow(subject, property)),
    ...slots.flatMap(({ name, value }): Row[] => {
      const label = NAMED_SLOTS.includes(name) && value?.type === 'object' ? value.description : undefined;
      return value ? [{ name, value, label, hint: { visibility: 'internal' } }] : [];
    }),
  ];
}
