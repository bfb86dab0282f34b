import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { ValueText } from '../debug/values/value-text.tsx';
import { Icon } from '../shell/button.tsx';
import { useWindow } from '../shell/virtual.ts';
import { cellChanged, numericColumns, type Order, type Row, type Table } from './table.ts';

const ROW_HEIGHT = 22;

interface Props {
  label: string;
  table: Table;
  /** The table's rows, in order. */
  rows: Row[];
  earlier: Table | undefined;
  order: Order;
  /** What a row says whose fields aren't known. */
  missing: string;
  onOrder(order: Order): void;
  /** The user has scrolled to the last row. */
  onEnd(): void;
}

export function TableView({ label, table, rows, earlier, order, missing, onOrder, onEnd }: Props): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const shown = useWindow(scroller, rows.length, ROW_HEIGHT);
  const { columns } = table;
  const numeric = useMemo(() => new Set(numericColumns(table)), [table]);
  // From all rows, so that scrolling doesn't change them.
  const widths = useMemo(() => {
    const longest = (column: string): number =>
      table.rows.reduce((most, { cells }) => Math.max(most, cells?.get(column)?.length ?? 0), column.length + 2);
    return [`${table.rows.length}`.length + 2, ...columns.map(longest)].map((letters) => Math.min(48, letters) + 3);
  }, [table]);

  const heading = (column: string | undefined, index: number): JSX.Element => {
    const chosen = order.column === column;
    return (
      <th
        key={index}
        scope="col"
        class={column === undefined || numeric.has(column) ? 'numeric' : undefined}
        style={{ width: `${widths[index]}ch` }}
        aria-sort={chosen ? (order.descending ? 'descending' : 'ascending') : undefined}
      >
        <button type="button" onClick={() => onOrder({ column, descending: chosen && !order.descending })}>
          {column ?? '#'}
          {chosen && <Icon name={order.descending ? 'arrow-small-down' : 'arrow-small-up'} />}
        </button>
      </th>
    );
  };
  const line = (row: Row, position: number): JSX.Element => (
    <tr key={row.index} aria-rowindex={position + 2} data-index={row.index}>
      <th scope="row">{row.index}</th>
      {row.cells ? (
        columns.map((column) => (
          <td
            key={column}
            class={numeric.has(column) ? 'numeric' : undefined}
            title={row.cells?.get(column)}
            data-changed={cellChanged(row, column, earlier) || undefined}
          >
            <ValueText value={row.cells?.get(column) ?? ''} />
          </td>
        ))
      ) : (
        <td class="missing" colSpan={Math.max(1, columns.length)}>
          {missing}
        </td>
      )}
    </tr>
  );
  const first = shown[0] ?? 0;
  return (
    <div
      ref={scroller}
      class="data-table"
      onScroll={({ currentTarget: box }) =>
        box.scrollTop > 0 && box.scrollTop + box.clientHeight >= box.scrollHeight - ROW_HEIGHT && onEnd()
      }
    >
      <div style={{ height: `${(rows.length + 1) * ROW_HEIGHT}px` }}>
        <div style={{ height: `${first * ROW_HEIGHT}px` }} />
        <table
          aria-label={label}
          aria-rowcount={rows.length + 1}
          style={{ width: `${widths.reduce((a, b) => a + b)}ch` }}
        >
          <thead>
            <tr aria-rowindex={1}>{[undefined, ...columns].map(heading)}</tr>
          </thead>
          <tbody>{shown.map((position) => rows[position] && line(rows[position], position))}</tbody>
        </table>
      </div>
    </div>
  );
}
