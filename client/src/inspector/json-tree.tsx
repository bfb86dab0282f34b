import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { limits } from '#shared/limits.ts';
import { ValueText } from '../debug/values/value-text.tsx';
import { copyText } from '../shell/clipboard.ts';
import { LongTree, type TreeRow } from '../shell/tree.tsx';
import { TreeCursor } from '../shell/tree-cursor.ts';

interface Node {
  key: string;
  depth: number;
  name: string;
  value: unknown;
  open: boolean | undefined;
}

/** Small values near the top are open at first. */
const OPEN_DEPTH = 4;
const OPEN_SIZE = 12;

function childrenOf(value: unknown): [string, unknown][] {
  return typeof value === 'object' && value !== null ? Object.entries(value) : [];
}

function nodesOf(entries: [string, unknown][], toggled: ReadonlySet<string>, above?: Node, into: Node[] = []): Node[] {
  for (const [name, value] of entries) {
    const [key, depth] = [`${above?.key}/${JSON.stringify(name)}`, above ? above.depth + 1 : 0];
    const children = childrenOf(value);
    const atFirst = depth < OPEN_DEPTH && children.length <= OPEN_SIZE;
    const node = { key, depth, name, value, open: children.length > 0 ? atFirst !== toggled.has(key) : undefined };
    into.push(node);
    if (node.open) nodesOf(children, toggled, node, into);
  }
  return into;
}

function summary({ value, open }: Node): string {
  if (open) return Array.isArray(value) ? `[${value.length}]` : '';
  const text = JSON.stringify(value);
  return text.length > limits.valueCharacters ? `${text.slice(0, limits.valueCharacters)}…` : text;
}

/** Named JSON values as a tree. */
export function JsonTree({ label, roots }: { label: string; roots: [string, unknown][] }): JSX.Element {
  const [cursor] = useState(() => new TreeCursor());
  const [toggled, setToggled] = useState<ReadonlySet<string>>(new Set());
  const nodes = useMemo(() => nodesOf(roots, toggled), [roots, toggled]);
  const rowOf = (node: Node): TreeRow => ({
    ...node,
    class: 'json-row',
    content: () => (
      <>
        <span class={node.depth === 0 ? 'json-root' : 'json-name'}>{node.name}</span>
        <ValueText value={summary(node)} />
      </>
    ),
    toggle: () => {
      const next = new Set(toggled);
      setToggled(next.delete(node.key) ? next : next.add(node.key));
    },
    menu: () => [
      {
        title: 'Copy Value',
        run: () => copyText(typeof node.value === 'string' ? node.value : JSON.stringify(node.value, null, 2)),
      },
    ],
  });
  return <LongTree label={label} items={nodes} rowOf={rowOf} cursor={cursor} />;
}
