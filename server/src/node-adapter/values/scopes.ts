import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Protocol } from 'devtools-protocol';
import type { Script } from '../sources/script.ts';
import type { Frame } from '../target/frames.ts';
import type { Stop } from '../target/stop.ts';
import type { Target } from '../target/target.ts';
import { ScopeContainer } from './scope-container.ts';

/** Neighbours in V8's scope chain that the user sees as one scope. */
interface Group {
  name: string;
  indexes: number[];
}

function outerName(scope: Protocol.Debugger.Scope, script: Script | undefined): string {
  if (script?.isTopLevel(scope)) return 'Module';
  if (scope.type === 'closure') return scope.name ? `Closure (${scope.name})` : 'Closure';
  return scope.type.charAt(0).toUpperCase() + scope.type.slice(1);
}

/** "Local" is every block out to the function's own scope, or at the top level of a file out to the file's. */
function groupScopes(chain: Protocol.Debugger.Scope[], script: Script | undefined): Group[] {
  const isOuter = ({ type }: Protocol.Debugger.Scope): boolean => ['closure', 'script', 'global'].includes(type);
  const own = chain.findIndex(({ type }) => type === 'local' || type === 'module');
  const ownScope = chain[own];
  const atTopLevel = ownScope && script?.isTopLevel(ownScope);
  const localCount = ownScope ? own + 1 : chain.findIndex(isOuter);
  // Even when it is empty, so that the first scope is never the costly global one.
  const groups: Group[] = [{ name: 'Local', indexes: [] }];
  for (const [index, scope] of chain.entries()) {
    const name = index < localCount || (atTopLevel && script?.isTopLevel(scope)) ? 'Local' : outerName(scope, script);
    const last = groups.at(-1);
    if (last?.name === name) last.indexes.push(index);
    else groups.push({ name, indexes: [index] });
  }
  return groups;
}

function makeScopes({ inspector, scripts, variables }: Target, stop: Stop, frame: Frame): Dap.Scope[] {
  const { call } = frame;
  if (!call) {
    const variablesReference = variables.register({ rows: async () => [] }, { stop, frame });
    return [{ name: 'Local', presentationHint: 'locals', expensive: false, variablesReference }];
  }
  const script = scripts.get(call.location.scriptId);
  return groupScopes(call.scopeChain, script).map(({ name, indexes }) => {
    const isLocal = name === 'Local';
    const container = new ScopeContainer({ inspector, scripts, stop, frame, call, script, indexes, isLocal });
    return {
      name,
      presentationHint: isLocal ? 'locals' : undefined,
      expensive: name === 'Global',
      variablesReference: variables.register(container, { stop, frame }),
    };
  });
}

const made = new WeakMap<Frame, Dap.Scope[]>();

export function scopesOf(target: Target, frame: Frame): Dap.Scope[] {
  const scopes = made.get(frame) ?? makeScopes(target, target.execution.currentStop, frame);
  made.set(frame, scopes);
  return scopes;
}
