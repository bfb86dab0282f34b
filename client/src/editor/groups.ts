// Which tabs each editor of a split shows. These are pure functions of the layout.

export interface Group {
  /** Small, and used again once free, so that an editor can be kept for each. */
  id: number;
  paths: string[];
  active?: string | undefined;
  /** Its share of the room. */
  weight: number;
}

export interface Layout {
  /** Only a lone group is ever empty. */
  groups: Group[];
  /** The id of the group that commands act on. */
  current: number;
  axis: 'x' | 'y';
}

/** More would be too narrow to read. */
export const MOST_GROUPS = 4;

export const emptyLayout: Layout = { groups: [{ id: 0, paths: [], weight: 1 }], current: 0, axis: 'x' };

export function changeGroup(layout: Layout, id: number, change: (group: Group) => Partial<Group>): Layout {
  return {
    ...layout,
    groups: layout.groups.map((group) => (group.id === id ? { ...group, ...change(group) } : group)),
  };
}

/** Puts a path into a group: at the end, unless it is there already or `before` names its neighbour. */
export function withPath(layout: Layout, id: number, path: string, before?: string): Layout {
  return changeGroup(layout, id, ({ paths, active = path }) => {
    const others = paths.filter((other) => other !== path);
    const index = others.indexOf(before ?? '');
    if (index >= 0) return { paths: others.toSpliced(index, 0, path), active };
    return { paths: paths.includes(path) && before !== '' ? paths : [...others, path], active };
  });
}

/** Takes a path out of one group, or of all. A group that it leaves empty goes. */
export function withoutPath(layout: Layout, path: string, id?: number): Layout {
  const groups = layout.groups.map((group) => {
    const index = (id ?? group.id) === group.id ? group.paths.indexOf(path) : -1;
    if (index < 0) return group;
    const paths = group.paths.toSpliced(index, 1);
    return { ...group, paths, active: group.active === path ? (paths[index] ?? paths.at(-1)) : group.active };
  });
  const left = groups.filter(({ paths }) => paths.length > 0);
  const at = groups.findIndex((group) => group.id === layout.current);
  const current = left.findLast((group) => groups.indexOf(group) <= at) ?? left[0];
  return current ? { ...layout, groups: left, current: current.id } : emptyLayout;
}

export function withRenamed(layout: Layout, from: string, to: string): Layout {
  const rename = (path: string): string => (path === from ? to : path);
  const groups = layout.groups.map((group) => ({
    ...group,
    paths: [...new Set(group.paths.map(rename))],
    active: group.active && rename(group.active),
  }));
  return { ...layout, groups };
}

/** Shows `path` in a new group after the current one, which gives it half of its room. */
export function withSplit(layout: Layout, path: string, axis: Layout['axis']): Layout {
  const { groups, current } = layout;
  const at = groups.findIndex(({ id }) => id === current);
  const id = [...Array(MOST_GROUPS).keys()].find((free) => groups.every((group) => group.id !== free));
  const old = groups[at];
  if (id === undefined || !old) return layout;
  const weight = old.weight / 2;
  return {
    groups: groups.toSpliced(at, 1, { ...old, weight }, { id, paths: [path], active: path, weight }),
    current: id,
    axis,
  };
}
