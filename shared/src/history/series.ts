// One row of Variables or Watch, followed through a history.
import { type Answers, firstFrameIndex, stackOf } from '../debug/snapshot.ts';
import { childrenOf, scopeNodes, type ValueNode, watchNodes } from '../debug/value-tree.ts';
import type { Moment } from './moment.ts';
import type { Past } from './past.ts';

/** A row by its path, in the calls of one function at one height of one thread's stack. */
export interface Subject {
  path: string;
  /** The watch expression that the path starts from, if it doesn't start from a scope. */
  watch?: string | undefined;
  sessionId: number;
  threadId: number;
  call: { name: string; source: string | undefined; height: number };
  /** It is a global or the like, which other functions of its source see too. */
  shared: boolean;
}

export interface Change {
  moment: Moment;
  value: string;
}

function find(answers: Answers, among: ValueNode[], path: string): ValueNode | undefined {
  const node = among.find((one) => path === one.path || path.startsWith(`${one.path}/`));
  if (!node || node.path === path) return node;
  // Asking for a lazy value's children would give the value, not its members.
  if (!node.variable.variablesReference || node.variable.presentationHint?.lazy) return undefined;
  return find(answers, childrenOf(answers, node), path);
}

/** Gives `undefined` where it was out of scope or wasn't captured. */
export function valueAt(
  past: Past,
  moment: Moment,
  { path, watch, sessionId, threadId, call, shared }: Subject,
): string | undefined {
  if (moment.sessionId !== sessionId) return undefined;
  const answers = past.answersOf(moment);
  const { frames, depth } = stackOf(answers, shared ? moment.threadId : threadId);
  const own = frames[depth - call.height];
  const top = frames[firstFrameIndex(frames)];
  const candidates = [own?.name === call.name ? own : undefined, shared || watch !== undefined ? top : undefined];
  for (const frame of candidates) {
    if (!frame || (watch === undefined && frame.source?.path !== call.source)) continue;
    const node = find(
      answers,
      watch === undefined ? scopeNodes(answers, frame.id) : watchNodes(answers, frame.id, [watch]),
      path,
    );
    if (node && !node.awaits && !node.failed && !node.variable.presentationHint?.lazy) return node.variable.value;
  }
  return undefined;
}

/** The first value, and each that differs from the one seen before it. */
export function changesOf(moments: Moment[], values: (string | undefined)[]): Change[] {
  const changes: Change[] = [];
  for (const [position, moment] of moments.entries()) {
    const value = values[position];
    if (value !== undefined && value !== changes.at(-1)?.value) changes.push({ moment, value });
  }
  return changes;
}
