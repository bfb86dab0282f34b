// Where each editor was in each file.
import type { Layout } from './groups.ts';

export interface View {
  line: number;
  column: number;
  /** The line at the top. */
  top: number;
}

/** By path: the latest view, which a new tab of the file starts from, and that of each group with a tab of it. */
const views = new Map<string, { latest: View; byGroup: Map<number, View> }>();

export function hasOwnView(path: string, group: number): boolean {
  return views.get(path)?.byGroup.has(group) ?? false;
}

export function viewOf(path: string, group: number): View | undefined {
  const known = views.get(path);
  return known?.byGroup.get(group) ?? known?.latest;
}

/** `current` tells that the user is working in this group. */
export function keepView(path: string, group: number, view: View, current: boolean): void {
  const { latest = view, byGroup = new Map<number, View>() } = views.get(path) ?? {};
  views.set(path, { latest: current ? view : latest, byGroup: byGroup.set(group, view) });
}

export function copyViews(from: string, to: string): void {
  const known = views.get(from);
  if (known) views.set(to, { ...known, byGroup: new Map(known.byGroup) });
}

/** A group's id is used again, and the next group with it must not start where this one was. */
export function forgetClosedViews({ groups }: Layout): void {
  for (const [path, { byGroup }] of views)
    for (const group of byGroup.keys())
      if (!groups.some(({ id, paths }) => id === group && paths.includes(path))) byGroup.delete(group);
}
