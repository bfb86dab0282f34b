import { limits } from '../limits.ts';
import type { BodyOf, Dap } from './dap.ts';
import { type Answers, lookUp, type Query, type VariablesQuery } from './snapshot.ts';

/** The rows that a viewer has opened or closed, by path. Paths are made of names, so they hold from stop to stop. */
export type Expansion = Record<string, boolean>;

export interface ValueNode {
  kind: 'scope' | 'variable' | 'expression' | 'range' | 'note';
  path: string;
  /** Name, value and children, in the protocol's shape. */
  variable: Dap.Variable;
  /** The query that listed it, which `setVariable` needs. */
  container?: VariablesQuery['arguments'] | undefined;
  /** The frame of a scope. */
  frameId?: number;
  /** The first index of a range. */
  start?: number;
  openAtFirst?: boolean;
  /** The value is an error's text. */
  failed?: boolean;
  /** What must be asked before this node can be shown. */
  awaits?: Query;
  /** What to ask for a lazy value, which may run code: only a click sends it. */
  onDemand?: Query;
}

export interface ValueRow extends ValueNode {
  depth: number;
  open: boolean;
}

/** Gives each name a path below `parent`, keeping equal names (shadowed variables) apart. */
function pathsBelow(parent: string): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    const count = counts.get(name) ?? 0;
    counts.set(name, count + 1);
    return `${parent}/${name.replace(/[%/#]/g, encodeURIComponent)}${count ? `#${count}` : ''}`;
  };
}

function note(path: string, more: { awaits: Query } | { error: string }): ValueNode {
  const variable = { name: '', value: 'error' in more ? more.error : '', variablesReference: 0 };
  return { kind: 'note', path: `${path}/#`, variable, ...('error' in more ? { failed: true } : more) };
}

export function scopeNodes(answers: Answers, frameId: number): ValueNode[] {
  const query = { command: 'scopes', arguments: { frameId } } as const;
  const answer = lookUp(answers, query);
  if (!answer?.body) return [note('scopes', answer ?? { awaits: query })];
  const pathOf = pathsBelow('scopes');
  const first = answer.body.scopes.find((scope) => !scope.expensive);
  return answer.body.scopes.map((scope) => ({
    kind: 'scope',
    // Some adapters add the function's name, as in "Local: main".
    path: pathOf(scope.name.replace(/(?<!\s)\s*[:(].*/, '')),
    variable: { ...scope, value: '', presentationHint: undefined },
    frameId,
    openAtFirst: !scope.expensive && (scope === first || /^(locals|arguments)$/.test(scope.presentationHint ?? '')),
  }));
}

export function resultVariable(name: string, { result, ...rest }: BodyOf<'evaluate'>): Dap.Variable {
  return { ...rest, name, value: result, evaluateName: name };
}

export function watchNodes(answers: Answers, frameId: number | undefined, expressions: string[]): ValueNode[] {
  const pathOf = pathsBelow('watch');
  return expressions.map((expression) => {
    const node = { kind: 'expression', path: pathOf(expression) } as const;
    const blank = { name: expression, value: '', variablesReference: 0, evaluateName: expression };
    if (frameId === undefined) return { ...node, variable: blank };
    const query = { command: 'evaluate', arguments: { expression, frameId, context: 'watch' } } as const;
    const answer = lookUp(answers, query);
    if (!answer) return { ...node, variable: blank, awaits: query };
    if (!answer.body) return { ...node, variable: { ...blank, value: answer.error }, failed: true };
    return { ...node, variable: resultVariable(expression, answer.body) };
  });
}

/** A lazy value's single child is the value itself. */
function withLazyValue(answers: Answers, node: ValueNode): ValueNode {
  const { name, evaluateName, presentationHint, variablesReference } = node.variable;
  if (!presentationHint?.lazy || !variablesReference) return node;
  const onDemand = { command: 'variables', arguments: { variablesReference } } as const;
  const answer = lookUp(answers, onDemand);
  const closed = { ...node.variable, variablesReference: 0 };
  if (!answer) return { ...node, variable: closed, onDemand };
  const value = answer.body?.variables[0];
  if (!value) return { ...node, variable: { ...closed, value: answer.error ?? '' }, failed: true };
  return { ...node, variable: { ...value, name, evaluateName } };
}

function listed(answers: Answers, parent: ValueNode, slice: Partial<Dap.VariablesArguments>): ValueNode[] {
  const container = { variablesReference: parent.variable.variablesReference, frameId: parent.frameId, ...slice };
  const query = { command: 'variables', arguments: container } as const;
  const answer = lookUp(answers, query);
  if (!answer?.body) return [note(parent.path, answer ?? { awaits: query })];
  const pathOf = pathsBelow(parent.path);
  return answer.body.variables.map((variable) => ({
    kind: 'variable',
    path: pathOf(variable.name),
    variable,
    container,
  }));
}

/** Splits a long list into at most one page of ranges, which split again as they are opened. */
function ranges(parent: ValueNode, count: number): ValueNode[] {
  let size: number = limits.childrenPerPage;
  while (count > size * limits.childrenPerPage) size *= limits.childrenPerPage;
  return Array.from({ length: Math.ceil(count / size) }, (_, index) => {
    const start = (parent.start ?? 0) + index * size;
    const indexedVariables = Math.min(size, count - index * size);
    const name = `[${start} … ${start + indexedVariables - 1}]`;
    const variable = { name, value: '', variablesReference: parent.variable.variablesReference, indexedVariables };
    return { kind: 'range', path: `${parent.path}/#${start}+`, variable, start, frameId: parent.frameId };
  });
}

export function childrenOf(answers: Answers, parent: ValueNode): ValueNode[] {
  const count = parent.variable.indexedVariables ?? 0;
  const long = count > limits.childrenPerPage;
  if (parent.kind === 'range') {
    return long ? ranges(parent, count) : listed(answers, parent, { filter: 'indexed', start: parent.start, count });
  }
  if (!long) return listed(answers, parent, {});
  // Asked for no named children, some adapters ignore the filter and send every element.
  const named = parent.variable.namedVariables ? listed(answers, parent, { filter: 'named' }) : [];
  return [...ranges(parent, count), ...named];
}

/** The visible rows of a tree, top to bottom. The gateway uses it too, to learn what a viewer is about to need. */
export function valueRows(answers: Answers, roots: ValueNode[], expansion: Expansion): ValueRow[] {
  const rows: ValueRow[] = [];
  const visit = (listedNode: ValueNode, depth: number): void => {
    const node = withLazyValue(answers, listedNode);
    const open = node.variable.variablesReference > 0 && (expansion[node.path] ?? node.openAtFirst ?? false);
    rows.push({ ...node, depth, open });
    if (open) for (const child of childrenOf(answers, node)) visit(child, depth + 1);
  };
  for (const root of roots) visit(root, 0);
  return rows;
}

export function awaitedQueries(rows: ValueNode[]): Query[] {
  return rows.flatMap((row) => row.awaits ?? []);
}

/** The paths whose value differs from what the same path showed before. */
export function changedPaths(rows: ValueRow[], earlier: ValueRow[]): Set<string> {
  const known = earlier.filter((row) => !row.awaits && !row.onDemand && row.kind !== 'note');
  const before = new Map(known.map((row) => [row.path, row.variable.value]));
  const filled = new Set(known.map((row) => row.path.slice(0, row.path.lastIndexOf('/'))));
  const changed = rows.filter(({ kind, path, variable, awaits, onDemand }) => {
    if ((kind !== 'variable' && kind !== 'expression') || awaits || onDemand) return false;
    if (before.has(path)) return before.get(path) !== variable.value;
    // A new name beside ones seen before has just been assigned.
    return kind === 'variable' && filled.has(path.slice(0, path.lastIndexOf('/')));
  });
  return new Set(changed.map((row) => row.path));
}
