// Finds a variable again at another stop.
import type { Answers, Query } from '#shared/debug/snapshot.ts';
import { childrenOf, scopeNodes, type ValueNode, watchNodes } from '#shared/debug/value-tree.ts';
import { callsOf, type StopView } from './frames.ts';

export interface Subject {
  /** The call in which it was opened. While that lasts it is looked for there, and otherwise in the chosen frame. */
  call: string | undefined;
  /** As in the trees of Variables and Watch. */
  path: string;
}

export interface Found {
  node?: ValueNode | undefined;
  awaits: Query[];
}

function descend(answers: Answers, nodes: ValueNode[], path: string): Found {
  const node = nodes.find((one) => path === one.path || path.startsWith(`${one.path}/`));
  if (!node) return { awaits: nodes.flatMap(({ awaits }) => awaits ?? []) };
  if (node.awaits) return { awaits: [node.awaits] };
  if (node.failed || node.variable.presentationHint?.lazy) return { awaits: [] };
  if (node.path === path) return { node, awaits: [] };
  return descend(answers, node.variable.variablesReference > 0 ? childrenOf(answers, node) : [], path);
}

export function findSubject(view: StopView, { call, path }: Subject): Found {
  const { answers, frameId } = view;
  const [tree, first = ''] = path.split('/');
  if (tree === 'watch') {
    const expression = first.replace(/%(25|2F|23)/g, decodeURIComponent);
    return descend(answers, watchNodes(answers, frameId, [expression]), path);
  }
  const own = callsOf(view).find(({ id }) => id === call)?.frame.id ?? frameId;
  return own === undefined ? { awaits: [] } : descend(answers, scopeNodes(answers, own), path);
}
