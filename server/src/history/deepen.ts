import type { Dap } from '#shared/debug/dap.ts';
import { type Answers, type Query, stackOf } from '#shared/debug/snapshot.ts';
import { awaitedQueries, childrenOf, scopeNodes, type ValueNode } from '#shared/debug/value-tree.ts';
import { limits } from '#shared/limits.ts';
import type { Adapter } from '../presets/preset.ts';
import { isUsersFrame } from './rules.ts';

/** A step or a viewer's request waits behind no more than these. */
const IN_FLIGHT = 3;

export interface Digging {
  answers: Answers;
  threadId: number;
  adapter: Adapter;
  /** Whether listing an object is known to run none of its getters. */
  opensObjects: boolean;
  /** Puts the answer into `answers`. Gives false once the stop is over. */
  ask(query: Query): Promise<boolean>;
}

function isWorthOpening({ kind, variable, start = 0 }: ValueNode, { capture }: Adapter): boolean {
  if (!(variable.variablesReference > 0) || variable.presentationHint?.lazy) return false;
  if (kind === 'range') return start < limits.deepElements;
  if (kind === 'scope' && (variable as Partial<Dap.Scope>).expensive) return false;
  const { name, type, value } = capture?.skip ?? {};
  return !(name?.test(variable.name) || type?.test(variable.type ?? '') || value?.test(variable.value));
}

/** Asks, breadth first and within the limits, for the scopes of the user's frames and for what they hold. */
export async function deepen({ answers, threadId, adapter, opensObjects, ask }: Digging): Promise<void> {
  const deadline = performance.now() + limits.deepMs;
  let lists: number = limits.deepLists;
  let values: number = limits.deepValues;
  let over = false;

  /** Gives the rows of each of `items`, in their order, as far as the budget goes. */
  async function rowsOf<T>(items: T[], rows: (item: T) => ValueNode[]): Promise<ValueNode[]> {
    const found: ValueNode[][] = [];
    const queue = items.entries();
    const work = async (): Promise<void> => {
      for (const [index, item] of queue) {
        if (over || lists-- <= 0 || values <= 0 || performance.now() > deadline) return;
        for (const query of awaitedQueries(rows(item))) over ||= !(await ask(query));
        const listed = rows(item);
        found[index] = listed;
        values -= listed.length;
      }
    };
    await Promise.all(Array.from({ length: IN_FLIGHT }, work));
    return found.flat();
  }

  const seen = new Set<unknown>();
  const isNew = ({ kind, variable }: ValueNode): boolean => {
    const { identity } = variable as { identity?: unknown };
    return kind !== 'variable' || identity === undefined || seen.size < seen.add(identity).size;
  };

  const frames = stackOf(answers, threadId).frames.filter((frame) => isUsersFrame(adapter, frame));
  let level = await rowsOf(frames.slice(0, limits.deepFrames), ({ id }) => scopeNodes(answers, id));
  for (let depth = 0; depth <= (opensObjects ? limits.deepLevels : 0) && level.length > 0; depth++) {
    const open = level.filter((node) => isWorthOpening(node, adapter) && isNew(node));
    // A path would grow with the depth, and nothing here reads it.
    level = await rowsOf(open, (node) => childrenOf(answers, { ...node, path: '' }));
  }
}
