// The Data panel: the lists that were opened, each as a table or a plot of the stop that is shown.
import './data.css';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { numberIn } from '#shared/debug/numbers.ts';
import type { Query } from '#shared/debug/snapshot.ts';
import { counted, grouped } from '#shared/text/counts.ts';
import { type ShownStop, shownStop } from '../debug/stop.ts';
import { IconButton } from '../shell/button.tsx';
import { copyText } from '../shell/clipboard.ts';
import { lazy } from '../shell/lazy.tsx';
import { Hint } from '../shell/sections.tsx';
import type { StopView } from './frames.ts';
import { useLastStop, useLoading, useSteady } from './loading.ts';
import { useOffer } from './offer.ts';
import { isContainer } from './reading.ts';
import { closeList, copyList, lists, type OpenList, openList } from './store.ts';
import { findSubject } from './subject.ts';
import { cellChanged, csvOf, MOST_COLUMNS, numericColumns, type Order, sorted, type Table, tableOf } from './table.ts';
import { TableView } from './table-view.tsx';

const Plot = lazy(async () => (await import('./plot.tsx')).Plot);

interface Reading {
  table?: Table;
  /** Its value, when that is no list. */
  plain?: string | undefined;
  awaits: Query[];
}

function read(view: StopView, list: OpenList, pages: number): Reading {
  const { node, awaits } = findSubject(view, list);
  if (!node || !isContainer(node.variable)) return { awaits, plain: node?.variable.value };
  const table = tableOf(view.answers, node, pages);
  return { table, awaits: table.awaits };
}

function ColumnPlot(props: { label: string; table: Table; earlier: Table | undefined; column: string }): JSX.Element {
  const { label, table, earlier, column } = props;
  const data = useMemo(
    () => ({
      x: table.rows.map(({ index }) => index),
      y: table.rows.map(({ cells }) => numberIn(cells?.get(column)) ?? null),
      changed: table.rows.filter((row) => cellChanged(row, column, earlier)).map(({ index }) => index),
    }),
    [table, earlier, column],
  );
  return <Plot label={label} {...data} />;
}

function countOf({ rows, total, more, cut, awaits }: Table, order: Order, recorded: boolean): string {
  const known = rows.filter(({ cells }) => cells).length;
  const whole = !more && awaits.length === 0;
  const part = `${grouped(known)} of ${total === undefined ? 'more' : grouped(total)} ${recorded && awaits.length > 0 ? 'captured' : 'loaded'}`;
  return [
    whole ? counted(known, 'element') : part,
    !whole && (order.column !== undefined || order.descending) && 'only these are sorted',
    cut && `the first ${MOST_COLUMNS} columns`,
  ]
    .filter(Boolean)
    .join(', ');
}

function absence({ table, plain, awaits }: Reading, { label }: OpenList, recorded: boolean): string {
  if (awaits.length > 0) return recorded ? `${label} wasn't captured at this stop.` : 'Loading…';
  if (table) return table.error ?? `${label} is empty.`;
  return plain === undefined ? `${label} isn't in scope at this stop.` : `${label} is ${plain} at this stop.`;
}

function Tabs({ shown }: { shown: OpenList }): JSX.Element {
  return (
    <div class="data-lists">
      {lists.value.all.map((list) => (
        <span key={list.path} class={list === shown ? 'data-list chosen' : 'data-list'}>
          <button type="button" aria-pressed={list === shown} onClick={() => openList(list)}>
            {list.label}
          </button>
          <IconButton icon="close" title={`Close ${list.label}`} onClick={() => closeList(list.path)} />
        </span>
      ))}
    </div>
  );
}

function ListView({ list, stop }: { list: OpenList; stop: ShownStop }): JSX.Element {
  const { snapshot, threadId, frame, recorded, earlier: before } = stop;
  const [pages, setPages] = useState(1);
  const [order, setOrder] = useState<Order>({ column: undefined, descending: false });
  const [wanted, setWanted] = useState('');
  const next = useMemo(() => {
    const now = read({ answers: snapshot.answers, threadId, frameId: frame?.id }, list, pages);
    return { ...now, earlier: before && read({ ...before, threadId }, list, pages).table };
  }, [snapshot.answers, before?.answers, threadId, frame?.id, list, pages]);
  const loading = useLoading(stop, next.awaits);
  const reading = useSteady(next, loading, (partial, last) => (partial.table?.rows.length ? partial : last));
  const { table, earlier } = reading;
  const rows = useMemo(() => sorted(table?.rows ?? [], order), [table, order]);
  const numeric = useMemo(() => (table ? numericColumns(table) : []), [table]);
  const column = numeric.includes(wanted) ? wanted : numeric[0];
  const plotted = list.view === 'plot' ? column : undefined;
  const loadMore = (): void => {
    if (table?.more && !loading) setPages(pages + 1);
  };
  const copy = () =>
    copyText(
      csvOf(
        table?.columns ?? [],
        rows.filter(({ cells }) => cells),
      ),
    );
  useOffer(copyList, rows.length > 0 && shownStop.value ? copy : undefined);

  const body = (): JSX.Element => {
    if (!table || rows.length === 0) return <Hint>{absence(reading, list, recorded)}</Hint>;
    if (plotted !== undefined)
      return <ColumnPlot label={list.label} table={table} earlier={earlier} column={plotted} />;
    const missing = recorded ? 'Not captured' : 'Loading…';
    return (
      <TableView label={list.label} {...{ table, rows, earlier, order, missing }} onOrder={setOrder} onEnd={loadMore} />
    );
  };
  return (
    <div class="data-view" aria-busy={loading}>
      <div class="data-bar">
        <Tabs shown={list} />
        <span class="data-count">{table && countOf(table, order, recorded)}</span>
        {table?.more && (
          <button type="button" class="text-button" onClick={loadMore}>
            Load More
          </button>
        )}
        {plotted !== undefined && numeric.length > 1 && (
          <select
            aria-label="Column to plot"
            value={plotted}
            onChange={(event) => setWanted(event.currentTarget.value)}
          >
            {numeric.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        )}
        <IconButton
          icon="table"
          title="Table"
          pressed={plotted === undefined}
          onClick={() => openList({ ...list, view: 'table' })}
        />
        <IconButton
          icon="graph-line"
          title="Plot"
          pressed={plotted !== undefined}
          disabled={column === undefined}
          onClick={() => openList({ ...list, view: 'plot' })}
        />
        <IconButton icon="copy" title="Copy as CSV" disabled={rows.length === 0} onClick={copy} />
      </div>
      {body()}
    </div>
  );
}

export function OpenLists(): JSX.Element | null {
  const { all, chosen } = lists.value;
  const list = all.find(({ path }) => path === chosen);
  // A step that takes a while must not cost the order and the pages that were chosen.
  const stop = useLastStop();
  if (!list) return null;
  return (
    <>
      {stop && (
        <div class="data-view" hidden={!shownStop.value}>
          <ListView key={list.path} list={list} stop={stop} />
        </div>
      )}
      {!shownStop.value && (
        <>
          <div class="data-bar">
            <Tabs shown={list} />
          </div>
          <Hint>{list.label} shows when the program pauses.</Hint>
        </>
      )}
    </>
  );
}
