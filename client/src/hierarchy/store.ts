// The tree of calls to or from one function. Its rows are fetched as they are opened.
import { signal } from '@preact/signals';
import { messageOf } from '#shared/errors.ts';
import type { Position } from '../editor/tabs.ts';

export type Direction = 'incoming' | 'outgoing';

export interface Callable {
  name: string;
  kind: number;
  /** Where the call is written; for the first row, the function itself. */
  place: Position & { path: string; end: Position };
  /** How many such calls there are. */
  times: number;
  calls(direction: Direction): Promise<Callable[]>;
}

export interface Branch {
  open: boolean;
  /** Absent until the server has answered. */
  children?: Callable[];
  failure?: string;
}

export const hierarchy = signal<{ roots: Callable[]; direction: Direction } | undefined>(undefined);
/** By a row's key, which is its way down the tree by index. */
export const branches = signal<ReadonlyMap<string, Branch>>(new Map());

function change(key: string, changes: Partial<Branch>): void {
  branches.value = new Map(branches.peek()).set(key, { open: true, ...branches.peek().get(key), ...changes });
}

export async function toggleBranch(key: string, callable: Callable): Promise<void> {
  const [shown, branch] = [hierarchy.peek(), branches.peek().get(key)];
  change(key, { open: !branch?.open });
  if (!shown || (branch && (branch.open || !branch.failure))) return;
  const answer = await callable.calls(shown.direction).then(
    (children) => ({ children, failure: undefined }),
    (error: unknown) => ({ children: [], failure: messageOf(error) }),
  );
  if (hierarchy.peek() === shown) change(key, answer);
}

export function showCalls(roots: Callable[], direction: Direction): void {
  branches.value = new Map();
  hierarchy.value = { roots, direction };
  for (const [index, root] of roots.entries()) void toggleBranch(`/${index}`, root);
}
