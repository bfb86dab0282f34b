import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import { AGENT } from '../inspector/agent.ts';
import { asArgument, callOn, ownProperties, PAUSE_GROUP, type Remote } from '../inspector/remote.ts';
import { isGeneratedVariable } from '../sources/generated-code.ts';
import type { Script } from '../sources/script.ts';
import type { Frame } from '../target/frames.ts';
import type { Stop } from '../target/stop.ts';
import type { Container, Page, Row } from './container.ts';
import { evaluateIn } from './expression.ts';
import { isIdentifier } from './preview.ts';
import { propertyRow } from './properties.ts';
import { type Reading, Renames } from './renames.ts';

const WRAPPER_ARGUMENTS = ['exports', 'require', 'module', '__filename', '__dirname'];

interface Parts extends Reading {
  stop: Stop;
  frame: Frame;
  call: Protocol.Debugger.CallFrame;
  script: Script | undefined;
  /** Which scopes of the frame's chain, innermost first. */
  indexes: number[];
  isLocal: boolean;
}

/** The properties of scopes that need not be asked for. */
type Known = Map<Protocol.Debugger.Scope, Protocol.Runtime.PropertyDescriptor[] | undefined>;

interface Binding {
  index: number;
  scope: Protocol.Debugger.Scope;
  property: Protocol.Runtime.PropertyDescriptor;
}

/** A binding under the name that the user knows it by. */
interface Named extends Binding {
  name: string;
  /** That name means this binding, and not another that hides it. */
  reachable: boolean;
}

/** The variables of one or more of V8's scopes. An inner one hides an outer one of the same name. */
export class ScopeContainer implements Container {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  async rows({ filter, start = 0, count }: Page, known?: Known): Promise<Row[]> {
    if (filter === 'indexed') return [];
    const { stop, frame } = this.#parts;
    const rows = (await this.#named(known))
      .filter((binding) => !this.#isNoise(binding))
      .map((binding) => this.#row(binding, stop.edited && !frame.unwound));
    return [...(await Promise.all(rows)), ...this.#extraRows()].slice(start, count ? start + count : undefined);
  }

  async assign(name: string, value: Remote): Promise<Remote> {
    const { inspector, frame, call } = this.#parts;
    if (frame.unwound) throw new Failure('wrong-state', 'The program has failed, so its variables can only be read.');
    const binding = (await this.#named()).find((it) => it.name === name);
    if (!binding) throw new Failure('not-found', `${name} is not a variable of this scope.`);
    const newValue = asArgument(value);
    if (binding.scope.type !== 'global' && binding.scope.type !== 'with') {
      const { callFrameId } = call;
      await inspector.send('Debugger.setVariableValue', {
        callFrameId,
        scopeNumber: binding.index,
        variableName: binding.property.name,
        newValue,
      });
    }
    await callOn(inspector, binding.scope.object, 'function (name, value) { this[name] = value; }', [
      { value: binding.property.name },
      newValue,
    ]);
    return value;
  }

  async #bindings(indexes: number[], known: Known | undefined): Promise<Binding[]> {
    const { inspector, call } = this.#parts;
    const lists = [...call.scopeChain.entries()]
      .filter(([index]) => indexes.includes(index))
      .map(async ([index, scope]) => {
        const result = known?.get(scope) ?? (await ownProperties(inspector, scope.object)).result;
        return result.map((property) => ({ index, scope, property }));
      });
    return (await Promise.all(lists)).flat();
  }

  async #named(known?: Known): Promise<Named[]> {
    const { call, frame, indexes } = this.#parts;
    const [bindings, inner, renames] = await Promise.all([
      this.#bindings(indexes, known),
      this.#bindings([...call.scopeChain.keys()].slice(0, indexes[0] ?? 0), known),
      Renames.read(this.#parts, frame, (indexes.at(-1) ?? -1) + 1),
    ]);
    const hiding = new Set(inner.map(({ property }) => property.name));
    const named = new Map<string, Named>();
    for (const binding of bindings) {
      const generated = binding.property.name;
      const aliases = renames.of(binding.index, generated);
      const alias = aliases.find(({ member }) => !member);
      // What a compiler keeps only to reach imported names through it.
      if (!alias && aliases.length > 0) continue;
      const rival = alias && renames.meaning(alias.original);
      const reachable = alias ? rival === alias : !hiding.has(generated);
      // A bundle's scope holds the variables of many files, which may have had one name.
      const twin = !reachable && rival?.index === binding.index;
      const name = twin ? `${alias?.original} (${generated})` : (alias?.original ?? generated);
      if (!named.has(name)) named.set(name, { ...binding, name, reachable });
    }
    return [...named.values()];
  }

  #isNoise({ scope, name }: Named): boolean {
    const { script } = this.#parts;
    if (scope.type === 'global') return name === AGENT;
    if (script?.map && isGeneratedVariable(name)) return true;
    return !!script?.isTopLevel(scope) && !script.isModule && WRAPPER_ARGUMENTS.includes(name);
  }

  async #row({ scope, property, name, reachable }: Named, outdated: boolean): Promise<Row> {
    const { inspector, frame } = this.#parts;
    const evaluateName = reachable && isIdentifier(name) ? name : undefined;
    const row = { ...propertyRow({ inspector, object: scope.object, path: undefined }, property), name, evaluateName };
    if (!outdated || !evaluateName || scope.type === 'global' || scope.type === 'with') return row;
    // A variable that isn't initialised yet can't be read.
    return evaluateIn(inspector, frame, property.name, { objectGroup: PAUSE_GROUP }).then(
      (value) => ({ name, evaluateName, value }),
      () => row,
    );
  }

  /** `this` where it means something, and the value that the function is about to return. */
  #extraRows(): Row[] {
    const { call, script, isLocal } = this.#parts;
    const own = call.scopeChain.find(({ type }) => type === 'local');
    if (!isLocal || !own || script?.isTopLevel(own)) return [];
    const rows: Row[] = [];
    if (call.this.type !== 'undefined' && call.this.className !== 'global') {
      rows.push({ name: 'this', evaluateName: 'this', value: call.this });
    }
    if (call.returnValue) rows.push({ name: '(return value)', value: call.returnValue });
    return rows;
  }
}
