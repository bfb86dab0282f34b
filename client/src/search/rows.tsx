import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Match } from '#shared/search/match.ts';
import { openFile } from '../editor/tabs.ts';
import { IconButton } from '../shell/button.tsx';
import { copyText } from '../shell/clipboard.ts';
import type { TreeRow } from '../shell/tree.tsx';
import { baseName, relativePath } from '../shell/workspace.ts';
import { canReplace, replaceMatches, replacementFor, replaceShown } from './replace.ts';
import { collapsed, dismiss, found, keyOf } from './results.ts';

/** What fits before a match in a narrow pane. */
const LEAD = 14;

const byPath = new Intl.Collator('en', { numeric: true }).compare;
const files = computed(() => [...found.value].sort(([a], [b]) => byPath(a, b)));

/** The key of the match that was last gone to. */
export const visited = signal<string | undefined>(undefined);

function visit(path: string, match: Match, focus: boolean): Promise<void> {
  visited.value = keyOf(path, match);
  const { line, column, length } = match;
  return openFile(path, { line, column, end: { line, column: column + length }, focus });
}

function toggle(path: string): void {
  const next = new Set(collapsed.peek());
  if (!next.delete(path)) next.add(path);
  collapsed.value = next;
}

/** Goes to the next match, or the one before, round the ends. */
export async function visitNext(by: 1 | -1): Promise<void> {
  const all = files.peek().flatMap(([path, matches]) => matches.map((match) => ({ path, match })));
  const at = all.findIndex(({ path, match }) => keyOf(path, match) === visited.peek());
  const next = all.at((at < 0 && by < 0 ? -1 : at + by) % all.length);
  if (!next) return;
  if (collapsed.peek().has(next.path)) toggle(next.path);
  await visit(next.path, next.match, true);
}

function Preview({ match }: { match: Match }): JSX.Element {
  const before = [...match.before.trimStart()];
  const next = replaceShown.value ? replacementFor(match) : undefined;
  return (
    <span class="label">
      {before.length > LEAD ? `…${before.slice(-LEAD).join('')}` : before.join('')}
      {next === undefined ? <mark>{match.text}</mark> : <del>{match.text}</del>}
      {next && <ins>{next.replaceAll('\n', '⏎')}</ins>}
      {match.after}
    </span>
  );
}

function Actions({ path, matches, match }: { path: string; matches: Match[]; match?: Match }): JSX.Element {
  const title = match ? 'Replace' : 'Replace in File';
  return (
    <>
      {canReplace.value && (
        <IconButton
          inRow
          icon={match ? 'replace' : 'replace-all'}
          title={title}
          onClick={() => replaceMatches([[path, matches]])}
        />
      )}
      <IconButton inRow icon="close" title="Dismiss" onClick={() => dismiss(path, match)} />
    </>
  );
}

function commonTo(path: string, matches: Match[], match?: Match): Pick<TreeRow, 'key' | 'menu'> {
  return {
    key: keyOf(path, match),
    menu: () => [
      canReplace.value && {
        title: match ? 'Replace' : 'Replace in File',
        run: () => replaceMatches([[path, matches]]),
      },
      { title: 'Dismiss', keys: ['Delete'], run: () => dismiss(path, match) },
      { title: 'Copy Path', run: () => copyText(match ? `${path}:${match.line}:${match.column}` : path) },
    ],
  };
}

function fileRow(path: string, matches: Match[], open: boolean): TreeRow {
  return {
    ...commonTo(path, matches),
    depth: 0,
    open,
    class: 'found-file',
    toggle: () => toggle(path),
    keys: { Delete: () => dismiss(path) },
    content: () => (
      <>
        <span class="label" title={relativePath(path)}>
          {baseName(path)}
        </span>
        <span class="detail">{relativePath(path).slice(0, -baseName(path).length - 1)}</span>
        <Actions path={path} matches={matches} />
        <span class="found-count">{matches.length}</span>
      </>
    ),
  };
}

function matchRow(path: string, match: Match): TreeRow {
  return {
    ...commonTo(path, [match], match),
    depth: 1,
    class: 'found-line',
    selected: visited.value === keyOf(path, match),
    attributes: { title: `Line ${match.line}: ${(match.before + match.text + match.after).trim()}` },
    activate: () => visit(path, match, false),
    keys: { Enter: () => visit(path, match, true), Delete: () => dismiss(path, match) },
    content: () => (
      <>
        <Preview match={match} />
        <Actions path={path} matches={[match]} match={match} />
      </>
    ),
  };
}

export const rows = computed(() =>
  files.value.flatMap(([path, matches]) => {
    const open = !collapsed.value.has(path);
    return [fileRow(path, matches, open), ...(open ? matches.map((match) => matchRow(path, match)) : [])];
  }),
);
