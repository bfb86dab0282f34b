// The rows of the Problems panel.
import type { TreeItem } from '../shell/tree-cursor.ts';
import type { Finding, Remark } from './store.ts';

export type Item = TreeItem &
  (
    | { kind: 'file'; path: string; count: number; open: boolean }
    | { kind: 'finding'; finding: Finding; open: boolean | undefined }
    | { kind: 'remark'; remark: Remark }
  );

/** Every word of the filter must be there, and none that begins with `!`. */
function matcher(filter: string): (finding: Finding, shownPath: string) => boolean {
  const words = filter.toLowerCase().match(/!?[^\s!]\S*/g) ?? [];
  if (words.length === 0) return () => true;
  return ({ message, source, severity }, shownPath) => {
    const text = `${message} ${source} ${severity} ${shownPath}`.toLowerCase();
    return words.every((word) => (word.startsWith('!') ? !text.includes(word.slice(1)) : text.includes(word)));
  };
}

/** Files with errors come first. `closed` has the keys of the rows whose children are hidden. */
export function itemsOf(
  findings: ReadonlyMap<string, Finding[]>,
  filter: string,
  closed: ReadonlySet<string>,
  show: (path: string) => string,
): Item[] {
  const matches = matcher(filter);
  const mild = (list: Finding[]): number => Number(list[0]?.severity !== 'error');
  const items: Item[] = [];
  for (const [path, all] of [...findings].sort(([a, x], [b, y]) => mild(x) - mild(y) || (a < b ? -1 : 1))) {
    const shown = show(path);
    const list = all.filter((finding) => matches(finding, shown));
    if (list.length === 0) continue;
    items.push({ kind: 'file', key: path, depth: 0, path, count: list.length, open: !closed.has(path) });
    if (closed.has(path)) continue;
    // A key holds no position, so that the cursor stays on its row while the text above is edited.
    const seen = new Map<string, number>();
    for (const finding of list) {
      const { message, related } = finding;
      seen.set(message, (seen.get(message) ?? 0) + 1);
      const key = `${path}\0${message}\0${seen.get(message)}`;
      const open = related.length > 0 ? !closed.has(key) : undefined;
      items.push({ kind: 'finding', key, depth: 1, label: message, finding, open });
      if (open)
        for (const [index, remark] of related.entries())
          items.push({ kind: 'remark', key: `${key}\0${index}`, depth: 2, remark });
    }
  }
  return items;
}
