import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import { AGENT } from '../inspector/agent.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { ownProperties, type Remote } from '../inspector/remote.ts';
import type { Frame } from '../target/frames.ts';
import type { Target } from '../target/target.ts';
import { evaluateIn } from './expression.ts';
import { isIdentifier } from './preview.ts';
import { Renames } from './renames.ts';

/** Requests overlap as someone types, and each must release only its own objects. */
let requests = 0;
const WORD = /#?[\p{ID_Continue}$]*$/u;
const STRINGS = /(["'`])(?:\\.|(?!\1)[^\\])*\1/g;

/** The chain of members, indexes and calls with which `code` ends. Its strings must be blanked. */
function chainStart(code: string): number {
  let start = code.length;
  for (let depth = 0; start > 0; start--) {
    const character = code.charAt(start - 1);
    if (')]}'.includes(character)) depth++;
    else if ('([{'.includes(character)) depth--;
    else if (depth === 0 && !/[\p{ID_Continue}$#.]/u.test(character) && !code.startsWith('?.', start - 1)) break;
    if (depth < 0 || (depth === 0 && code.endsWith('...', start))) break;
  }
  return start;
}

/** V8 lists these without running getters or the traps of a proxy. */
async function membersOf(inspector: Inspector, object: Remote, isScope: boolean): Promise<Dap.CompletionItem[]> {
  const { result, privateProperties = [] } = await ownProperties(inspector, object, {
    ownProperties: isScope,
    nonIndexedPropertiesOnly: true,
  });
  return [...result, ...privateProperties]
    .filter(({ name }) => isIdentifier(name.replace(/^#/, '')) && name !== AGENT)
    .map(({ name, value }) => {
      if (value?.type === 'function') return { label: name, type: isScope ? 'function' : 'method' };
      return { label: name, type: isScope ? 'variable' : 'property' };
    });
}

async function namesInScope(
  inspector: Inspector,
  frame: Frame | undefined,
  renames: Renames,
  objectGroup: string,
): Promise<Dap.CompletionItem[]> {
  const scopes = frame?.call?.scopeChain.map(({ object }) => object) ?? [
    await evaluateIn(inspector, undefined, 'globalThis', { objectGroup }),
  ];
  const lists = await Promise.all(scopes.map((scope) => membersOf(inspector, scope, true)));
  const { names } = await inspector.send('Runtime.globalLexicalScopeNames', {});
  const originals = lists.flatMap((items, index) =>
    items.flatMap((item) => {
      const aliases = renames.of(index, item.label);
      return aliases.length > 0 ? aliases.map(({ original }) => ({ ...item, label: original })) : [item];
    }),
  );
  return [...originals, ...names.map((label) => ({ label, type: 'variable' as const }))];
}

async function namesAfterDot(
  inspector: Inspector,
  frame: Frame | undefined,
  owner: string,
  objectGroup: string,
): Promise<Dap.CompletionItem[]> {
  const manner = { objectGroup, throwOnSideEffect: true };
  // What is half typed often can't be evaluated, or not without side effects.
  const object = await evaluateIn(inspector, frame, `({}).constructor(${owner})`, manner).catch(() => undefined);
  return object?.objectId ? membersOf(inspector, object, false) : [];
}

/** The names that may stand at the caret. Nothing is evaluated that has a side effect. */
export async function completions(
  target: Target,
  { text, frameId, line = target.client.first.line, column }: Dap.CompletionsArguments,
): Promise<Dap.CompletionsResponse['body']> {
  const { inspector, execution } = target;
  const { first } = target.client;
  if (typeof text !== 'string') throw new Failure('bad-request', 'The text to complete must be a string.');
  const frame = frameId === undefined ? undefined : execution.currentStop.frame(frameId);
  const typed = (text.split('\n')[line - first.line] ?? '').slice(0, column - first.column);
  const code = typed.replace(STRINGS, (literal) => '_'.repeat(literal.length));
  if (/["'`]/.test(code.replace(/`.*\$\{/, ''))) return { targets: [] };
  const word = WORD.exec(code)?.[0] ?? '';
  const start = code.length - word.length;
  const dot = /(?<!\.)\??\.$/.exec(code.slice(0, start))?.index;
  const owner = dot === undefined ? undefined : typed.slice(chainStart(code.slice(0, dot)), dot);
  if (owner !== undefined && /^\d*$/.test(owner)) return { targets: [] };
  const objectGroup = `completions ${++requests}`;
  const renames = await Renames.read(target, frame);
  const all = await (owner
    ? namesAfterDot(inspector, frame, renames.translate(owner), objectGroup)
    : namesInScope(inspector, frame, renames, objectGroup));
  inspector.post('Runtime.releaseObjectGroup', { objectGroup });
  const fitting = all.filter(({ label }) => label.toLowerCase().startsWith(word.toLowerCase()));
  // Reversed, so that an inner name wins over an outer one.
  const distinct = new Map(fitting.reverse().map((item) => [item.label, item]));
  return { targets: [...distinct.values()].map((it) => ({ ...it, start: start + first.column, length: word.length })) };
}
