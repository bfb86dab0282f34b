import type { ValueRow } from '#shared/debug/value-tree.ts';
import { shownStop } from '../debug/stop.ts';
import { IconButton } from '../shell/button.tsx';
import type { TreeRow } from '../shell/tree.tsx';
import { callsOf } from './frames.ts';
import { isList, seemsNumeric } from './reading.ts';
import { type OpenList, openList } from './store.ts';

function open({ path, variable }: ValueRow, view: OpenList['view']): void {
  const stop = shownStop.peek();
  if (!stop) return;
  const frameId = stop.frame?.id;
  const calls = callsOf({ answers: stop.snapshot.answers, threadId: stop.threadId, frameId });
  const call = calls.find(({ frame }) => frame.id === frameId)?.id;
  openList({ call, path, label: variable.evaluateName ?? variable.name, view });
}

/** Adds to a list's row in Variables or Watch the ways to its table and its plot. */
export function withListActions(row: ValueRow, plain: TreeRow): TreeRow {
  if ((row.kind !== 'variable' && row.kind !== 'expression') || !isList(row.variable)) return plain;
  const table = { title: 'Open as Table', icon: 'table', run: () => open(row, 'table') };
  const plot = seemsNumeric(row.variable) && {
    title: 'Open as Plot',
    icon: 'graph-line',
    run: () => open(row, 'plot'),
  };
  const { icon, title, run } = plot || table;
  return {
    ...plain,
    menu: () => [table, plot, 'separator', ...(plain.menu?.() ?? [])],
    content: () => (
      <>
        {plain.content()}
        <span class="list-action">
          <IconButton inRow icon={icon} title={title} onClick={run} />
        </span>
      </>
    ),
  };
}
