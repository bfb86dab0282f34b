import { computed, effect, untracked } from '@preact/signals';
import { compare, comparisonIn } from '../editor/comparison.ts';
import { activePath, currentGroup } from '../editor/tabs.ts';
import { targets } from '../files/targets.ts';
import { attempt, type Command } from '../shell/commands.ts';
import { headText, headVersion, statusOf } from './store.ts';

const TITLES = { present: 'HEAD', absent: 'HEAD, which has no such file' };

const chosenFile = computed(() => {
  const [node] = targets.value;
  return node?.kind === 'file' && node.real && statusOf(node.real) ? node.real : undefined;
});

async function compareWithHead(path: string, stillWanted = (): boolean => true): Promise<void> {
  const text = await headText(path);
  const other = { title: text === undefined ? TITLES.absent : TITLES.present, text: text ?? '' };
  if (stillWanted()) await compare({ path, other, title: 'Working copy' });
}

export const gitCommands = {
  compare: {
    title: 'Compare with HEAD',
    enabled: () => chosenFile.value !== undefined,
    run: () => chosenFile.value && compareWithHead(chosenFile.value),
  },
} satisfies Record<string, Command>;

/** Keeps the comparison that is in view true after a commit or a checkout. */
export function followHead(): void {
  const shown = computed(() => {
    const comparison = comparisonIn(currentGroup.value, activePath.value);
    return comparison && Object.values(TITLES).includes(comparison.other.title) ? comparison.path : undefined;
  });
  const version = computed(() => shown.value && headVersion(shown.value));
  const seen = new Map<string, string | undefined>();
  effect(() => {
    const [path, now] = [shown.value, version.value];
    if (!path) return;
    if (seen.has(path) && seen.get(path) !== now)
      untracked(() => void attempt(() => compareWithHead(path, () => shown.peek() === path)));
    seen.set(path, now);
  });
}
