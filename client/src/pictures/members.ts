// The insides of a value, however its adapter pages them or wraps them in pointers.
import type { Answers, Query } from '#shared/debug/snapshot.ts';
import { childrenOf, type ValueNode } from '#shared/debug/value-tree.ts';
import { limits } from '#shared/limits.ts';
import { indexOf, isContainer, isList, isNoise, isPointer, isUnreadable } from './reading.ts';

export interface Members {
  items: ValueNode[];
  /** How many there are in all, if that is known. */
  total: number | undefined;
  /** There are more than were asked for. */
  more: boolean;
  /** What must be answered for the rest of those that were asked for. */
  awaits: Query[];
  error?: string | undefined;
}

/** How many elements a node stands for that is only a page of its parent: ours, or debugpy's. */
function pageSize({ kind, variable }: ValueNode): number | undefined {
  if (kind === 'range') return variable.indexedVariables;
  if (variable.type === 'MoreItems') return Number.POSITIVE_INFINITY;
  const span = /^\[(\d+):(\d+)\] ?$/.exec(variable.type === 'MoreItemsRange' ? variable.value : variable.name);
  return span && variable.variablesReference > 0 ? Number(span[2]) - Number(span[1]) : undefined;
}

function listed(answers: Answers, node: ValueNode): ValueNode[] {
  // Of a long collection only the elements are drawn, so nothing waits for its named members.
  const children = childrenOf(answers, { ...node, variable: { ...node.variable, namedVariables: 0 } });
  // An array of NumPy has statistics beside its elements.
  if (node.variable.type === 'ndarray') return children.filter((one) => one.kind === 'note' || pageSize(one));
  const { indexedVariables: count = 0, variablesReference } = node.variable;
  const start = children.filter(({ variable }) => indexOf(variable) !== undefined).length;
  if (node.kind === 'range' || start === 0 || start >= count || count > limits.childrenPerPage) return children;
  // Delve gives only the first 64 unless it is asked for a range.
  const variable = { name: '', value: '', variablesReference, indexedVariables: count - start };
  return [...children, { kind: 'range', path: `${node.path}/#${start}+`, variable, start }];
}

/** Of an adapter's own pages; more than any list that is shown has. */
const MOST_PAGES = 1000;

/** The first `limit` fields or elements. They end at the first page that is missing, so none is out of place. */
export function membersOf(answers: Answers, parent: ValueNode, limit: number): Members {
  const found: Members = { items: [], total: parent.variable.indexedVariables, more: false, awaits: [] };
  const list = isList(parent.variable);
  let reached = 0;
  let skipped = 0;
  // A recording may come from anyone, so its pages may lead to themselves, or on without end.
  const entered = new Set<number>();
  const enter = (page: ValueNode): void => {
    const { variablesReference } = page.variable;
    if (page.kind !== 'range' && (entered.has(variablesReference) || entered.size >= MOST_PAGES)) return;
    if (page.kind !== 'range') entered.add(variablesReference);
    visit(page);
  };
  const visit = (node: ValueNode): void => {
    for (const child of listed(answers, node)) {
      const { variable, awaits, failed } = child;
      const paged = pageSize(child) !== undefined;
      if (variable.name === 'len()' && node === parent) found.total = Number(variable.value) || found.total;
      if (awaits) {
        found.awaits.push(awaits);
        reached += pageSize(node) ?? 0;
      } else if (failed) found.error = variable.value;
      else if (!paged && (isNoise(variable) || (list && indexOf(variable) === undefined))) continue;
      else if (reached >= limit) skipped += pageSize(child) ?? 1;
      else if (paged) enter(child);
      else if (reached++ === found.items.length) found.items.push(child);
    }
  };
  visit(parent);
  found.more = skipped > 0;
  if (found.awaits.length === 0 && Number.isFinite(skipped)) found.total = found.items.length + skipped;
  return found;
}

/** No real chain of pointers to pointers is longer; a cyclic one would never end. */
const POINTER_LEVELS = 6;

function pointeeOf(answers: Answers, node: ValueNode): ValueNode | undefined {
  const { variable } = node;
  const boxed = /^[\w.]+( \{\})?\(.+?\) /.test(variable.value);
  const optional = /^core::option::Option</.test(variable.type ?? '');
  if (!isContainer(variable) || !(boxed || optional || isPointer(variable))) return undefined;
  const [only, other] = childrenOf(answers, node).filter((child) => !isNoise(child.variable));
  if (only?.kind !== 'variable' || other) return undefined;
  const { name } = only.variable;
  const wraps = boxed ? name === 'data' : /_ptr</.test(variable.type ?? '') && name === 'pointer';
  if (optional) return isContainer(only.variable) ? only : undefined;
  return wraps || /^(\*|$)/.test(name) ? only : undefined;
}

/** A value and, as far as is known, each level of what it points to. The last is `target`. */
export function follow(answers: Answers, node: ValueNode): { levels: ValueNode[]; target: ValueNode } {
  const levels = [node];
  let target = node;
  while (levels.length < POINTER_LEVELS) {
    const next = pointeeOf(answers, target);
    if (!next) break;
    levels.push(next);
    target = next;
  }
  return { levels, target };
}

/** Whether a pointer is known to lead to memory that can't be read. */
export function leadsNowhere(answers: Answers, node: ValueNode): boolean {
  if (isUnreadable(node.variable)) return true;
  if (!isPointer(node.variable) || !isContainer(node.variable)) return false;
  const children = childrenOf(answers, node);
  const bad = ({ variable, failed }: ValueNode): boolean => failed || isUnreadable(variable) || variable.value === '';
  return children.length > 0 && !children[0]?.awaits && children.every(bad);
}
