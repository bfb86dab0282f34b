import { computed, signal } from '@preact/signals';
import type { GitStatus, HeadText } from '#shared/git.ts';
import { api } from '../shell/api.ts';
import { onEvent } from '../shell/events.ts';
import { rootOf } from '../shell/workspace.ts';
import { textAt } from '../text/store.ts';
import { Marks } from './marks.ts';

/** One for each root that is in a repository. */
export const statuses = signal<GitStatus[]>([]);

export const marks = computed(() => {
  // To an outer repository, a root that is a repository itself is one untracked or ignored folder.
  const inner = new Set(statuses.value.map(({ root }) => root));
  return new Marks(
    statuses.value.flatMap(({ root, changes }) => changes.filter(({ path }) => path === root || !inner.has(path))),
  );
});

export function statusOf(path: string): GitStatus | undefined {
  return statuses.value.find(({ root }) => root === rootOf(path)?.path);
}

/** Differs whenever `headText` may, and is absent where there is no commit. */
export function headVersion(path: string): string | undefined {
  const commit = statusOf(path)?.commit;
  return commit && `${commit} ${textAt(path)?.base.value.encoding} ${marks.value.pathInHead(path)}`;
}

/** Gives `undefined` for a file that HEAD doesn't have. */
export async function headText(path: string): Promise<string | undefined> {
  return (await api<HeadText>('git/head', { path: marks.peek().pathInHead(path) })).text;
}

export function followGit(): void {
  let latest = 0;
  onEvent('git', async () => {
    const turn = ++latest;
    // After a lost link, this event comes again.
    const read = await api<GitStatus[]>('git').catch(() => undefined);
    if (read && turn === latest) statuses.value = read;
  });
}
