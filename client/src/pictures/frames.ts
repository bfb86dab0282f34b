// The user's own calls and their variables: where a diagram starts.
import type { Dap } from '#shared/debug/dap.ts';
import { type Answers, isOwnFrame, type Query, stackOf } from '#shared/debug/snapshot.ts';
import { scopeNodes, type ValueNode } from '#shared/debug/value-tree.ts';
import { membersOf } from './members.ts';
import { declaredAt, isScopeNoise } from './reading.ts';

/** Of a deeper stack, the outermost call and the innermost ones are drawn. */
const MOST_FRAMES = 12;

export interface StopView {
  answers: Answers;
  threadId: number;
  /** The frame that is chosen. */
  frameId?: number | undefined;
}

export interface Call {
  /** The same for one call at every stop. */
  id: string;
  frame: Dap.StackFrame;
}

export interface Root extends Call {
  title: string;
  /** It holds what the frame sees beyond its own variables. */
  outer: boolean;
  variables: ValueNode[];
  awaits: Query[];
}

/** Outermost first, so that a call or a return moves no other. */
export function callsOf({ answers, threadId, frameId }: StopView): Call[] {
  const { frames, depth } = stackOf(answers, threadId);
  return frames
    .map((frame, index) => ({ id: `frame ${depth - index} ${frame.name}`, frame }))
    .filter(({ frame }) => isOwnFrame(frame) || frame.id === frameId)
    .reverse();
}

function rootOf(answers: Answers, call: Call, outer: boolean): Root {
  // Rust ends a function's name with a hash.
  const title = call.frame.name.replace(/::h[\da-f]{16}$/, '');
  const root: Root = { ...call, title, outer, variables: [], awaits: [] };
  scopeNodes(answers, call.frame.id).forEach((scope, index) => {
    const { name, expensive } = scope.variable as Partial<Dap.Scope>;
    if (scope.awaits) root.awaits.push(scope.awaits);
    if (scope.kind !== 'scope' || expensive || /^regist/i.test(name ?? '')) return;
    const local = index === 0 || /^(local|arg|param|block|catch|with)/i.test(name ?? '');
    if (local === outer) return;
    const { items, awaits } = membersOf(answers, scope, Number.POSITIVE_INFINITY);
    const declared = ({ variable }: ValueNode): boolean => outer || (declaredAt(variable) ?? 0) <= call.frame.line;
    const shown = items.filter((item) => !isScopeNoise(item.variable) && declared(item));
    if (outer && shown.length > 0 && root.variables.length === 0) root.title = name ?? '';
    root.variables.push(...shown);
    root.awaits.push(...awaits);
  });
  return root;
}

export function rootsOf(view: StopView): { roots: Root[]; omitted: number } {
  const all = callsOf(view);
  const calls = all.filter(
    ({ frame }, index) => index === 0 || index > all.length - MOST_FRAMES || frame.id === view.frameId,
  );
  const roots = calls.map((call) => rootOf(view.answers, call, false));
  const omitted = all.length - calls.length;
  const chosen = calls.find(({ frame }) => frame.id === view.frameId) ?? calls.at(-1);
  if (!chosen) return { roots, omitted };
  // A module's variables are also those of its top-level frame.
  const keyOf = ({ variable }: ValueNode): string => `${variable.name} ${variable.type} ${variable.value}`;
  const drawn = new Set(roots.flatMap(({ variables }) => variables.map(keyOf)));
  const outer = rootOf(view.answers, { ...chosen, id: 'outer' }, true);
  outer.variables = outer.variables.filter((node) => !drawn.has(keyOf(node)));
  return { roots: [outer, ...roots], omitted };
}
