import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import { AGENT } from '../inspector/agent.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { asArgument, callOn, ownProperties, PAUSE_GROUP, type Remote } from '../inspector/remote.ts';
import { isGeneratedVariable } from '../sources/generated-code.ts';
import type { Script } from '../sources/script.ts';
import type { Frame } from '../target/frames.ts';
import type { Stop } from '../target/stop.ts';
import type { Container, Page, Row } from './container.ts';
import { evaluateIn } from './expression.ts';
import { isIdentifier } from './preview.ts';
import { propertyRow } from './properties.ts';

const WRAPPER_ARGUMENTS = ['exports', 'require', 'module', '__filename', '__dirname'];

interface Parts {
  inspector: Inspector;
  stop: Stop;
  frame: Frame;
  call: Protocol.Debugger.CallFrame;
  script: Script | undefined;
  /** Which scopes of the frame's chain, innermost first. */
  indexes: number[];
  isLocal: boolean;
}

interface Binding {
  index: number;
  scope: Protocol.Debugger.Scope;
  property: Protocol.Runtime.PropertyDescriptor;
}

/** The variables of one or more of V8's scopes. An inner one hides an outer one of the same name. */
export class ScopeContainer implements Container {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  async rows({ filter, start = 0, count }: Page): Promise<Row[]> {
    if (filter === 'indexed') return [];
    const { stop, frame, call, indexes } = this.#parts;
    const inner = [...call.scopeChain.keys()].slice(0, indexes[0] ?? 0);
    const [bindings, hiding] = await Promise.all([this.#bindings(indexes), this.#bindings(inner)]);
    const rows = [...bindings.values()]
      .filter((binding) => !this.#isNoise(binding))
      .map((binding) => this.#row(binding, !hiding.has(binding.property.name), stop.edited && !frame.unwound));
    return [...(await Promise.all(rows)), ...this.#extraRows()].slice(start, count ? start + count : undefined);
  }

  async assign(name: string, value: Remote): Promise<Remote> {
    const { inspector, frame, call, indexes } = this.#parts;
    if (frame.unwound) throw new Failure('wrong-state', 'The program has failed, so its variables can only be read.');
    const binding = (await this.#bindings(indexes)).get(name);
    if (!binding) throw new Failure('not-found', `${name} is not a variable of this scope.`);
    const newValue = asArgument(value);
    if (binding.scope.type !== 'global' && binding.scope.type !== 'with') {
      const { callFrameId } = call;
      await inspector.send('Debugger.setVariableValue', {
        callFrameId,
        scopeNumber: binding.index,
        variableName: name,
        newValue,
      });
    }
    await callOn(inspector, binding.scope.object, 'function (name, value) { this[name] = value; }', [
      { value: name },
      newValue,
    ]);
    return value;
  }

  async #bindings(indexes: number[]): Promise<Map<string, Binding>> {
    const { inspector, call } = this.#parts;
    const lists = [...call.scopeChain.entries()]
      .filter(([index]) => indexes.includes(index))
      .map(async ([index, scope]) => {
        const { result } = await ownProperties(inspector, scope.object);
        return result.map((property) => ({ index, scope, property }));
      });
    const bindings = new Map<string, Binding>();
    for (const binding of (await Promise.all(lists)).flat()) {
      if (!bindings.has(binding.property.name)) bindings.set(binding.property.name, binding);
    }
    return bindings;
  }

  #isNoise({ scope, property: { name } }: Binding): boolean {
    const { script } = this.#parts;
    if (scope.type === 'global') return name === AGENT;
    if (!script?.isTopLevel(scope)) return false;
    return (!script.isModule && WRAPPER_ARGUMENTS.includes(name)) || (!!script.map && isGeneratedVariable(name));
  }

  async #row({ scope, property }: Binding, reachable: boolean, outdated: boolean): Promise<Row> {
    const { inspector, frame } = this.#parts;
    const { name } = property;
    const evaluateName = reachable && isIdentifier(name) ? name : undefined;
    const row = { ...propertyRow({ inspector, object: scope.object, path: undefined }, property), evaluateName };
    if (!outdated || !evaluateName || scope.type === 'global' || scope.type === 'with') return row;
    // A variable that isn't initialised yet can't be read.
    return evaluateIn(inspector, frame, name, { objectGroup: PAUSE_GROUP }).then(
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
