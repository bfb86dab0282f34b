import { signal } from '@preact/signals';
import { currentGroup, groupOf, layout, openFile, wanted } from './tabs.ts';

export interface Comparison {
  /** The file whose text in the editor, unsaved edits and all, is on the right, where it can be edited. */
  path: string;
  /** The text on the left, and what it is, such as "HEAD". */
  other: { title: string; text: string };
  /** What the right side is called. */
  title: string;
  /** Buttons above the two. Each closes the comparison once it has run, unless it gives `false`. */
  actions?: { title: string; run(): unknown }[];
}

const comparisons = signal<(Comparison & { group: number })[]>([]);

export function comparisonIn(group: number, path: string | undefined): Comparison | undefined {
  return comparisons.value.find((one) => one.group === group && one.path === path);
}

/** Shows the file's tab as a comparison, until the user closes it or `endComparison` does. */
export async function compare(comparison: Comparison): Promise<void> {
  const { path } = comparison;
  await openFile(path);
  const others = comparisons.peek().filter((one) => one.path !== path);
  comparisons.value = [...others, { ...comparison, group: currentGroup.peek() }];
}

export function endComparison(path: string): void {
  if (comparisons.peek().some((one) => one.path === path))
    comparisons.value = comparisons.peek().filter((one) => one.path !== path);
}

layout.subscribe(() => {
  for (const { path, group } of comparisons.peek()) if (!groupOf(group)?.paths.includes(path)) endComparison(path);
});
// A stop or a match must be seen, and a comparison would cover it.
wanted.subscribe((place) => place?.line && endComparison(place.path));
