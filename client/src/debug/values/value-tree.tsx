import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Query } from '#shared/debug/snapshot.ts';
import { awaitedQueries, type ValueRow } from '#shared/debug/value-tree.ts';
import { viewing } from '../../sharing/role.ts';
import { IconButton } from '../../shell/button.tsx';
import { attempt } from '../../shell/commands.ts';
import { InlineInput } from '../../shell/inline-input.tsx';
import { LongTree, type TreeRow } from '../../shell/tree.tsx';
import { TreeCursor } from '../../shell/tree-cursor.ts';
import type { ShownStop } from '../stop.ts';
import { surroundings } from '../surroundings.ts';
import { canSet, copyMenu, setValue } from './actions.ts';
import { ValueText } from './value-text.tsx';

interface Props {
  label: string;
  rows: ValueRow[];
  changed?: ReadonlySet<string>;
  /** The stop that the values belong to, if they can be set. */
  stop?: ShownStop | undefined;
  /** What is missing can't be fetched. It is so for every recorded stop. */
  uncaptured?: boolean;
  load(queries: Query[]): void;
  setOpen(path: string, open: boolean): void;
  /** Lets a panel add to a row what only it can do. */
  adjust?(row: ValueRow, plain: TreeRow): TreeRow;
}

/** Variables and what they hold, fetched as rows are opened. */
export function ValueTree({
  label,
  rows,
  changed,
  stop,
  uncaptured = stop?.recorded,
  load,
  setOpen,
  adjust,
}: Props): JSX.Element {
  const [editing, setEditing] = useState<string>();
  const [cursor] = useState(() => new TreeCursor());
  const items = useMemo(() => rows.map((row) => ({ key: row.path, depth: row.depth, row })), [rows]);
  useLayoutEffect(() => load(awaitedQueries(rows)));

  const treeRow = (row: ValueRow): TreeRow => {
    const { kind, path, variable, onDemand } = row;
    const named = kind === 'variable' || kind === 'expression';
    const edit = canSet(row, stop) ? () => setEditing(path) : undefined;
    const finish = (text?: string): void => {
      setEditing(undefined);
      if (text !== undefined && text !== variable.value) void attempt(() => setValue(row, text));
    };
    const value = (): JSX.Element | null => {
      if (editing === path)
        return <InlineInput label={`Value of ${variable.name}`} value={variable.value} onDone={finish} />;
      if (uncaptured && (onDemand || row.awaits)) return <span class="loading">Not captured</span>;
      if (viewing && (onDemand || row.awaits?.command === 'evaluate'))
        return <span class="loading">Not evaluated</span>;
      if (viewing && kind === 'note' && row.failed) return <span class="loading">{variable.value}</span>;
      if (onDemand)
        return <IconButton icon="eye" title={`Evaluate ${variable.name}`} onClick={() => load([onDemand])} />;
      if (row.awaits) return <span class="loading">Loading…</span>;
      return named || kind === 'note' ? (
        <ValueText value={variable.value} failed={row.failed} onDblClick={edit} />
      ) : null;
    };
    return {
      key: path,
      depth: row.depth,
      open: variable.variablesReference > 0 ? row.open : undefined,
      class: `value-row ${kind}${changed?.has(path) ? ' changed' : ''}`,
      attributes: {
        'data-variable': named ? variable.name : undefined,
        title: [variable.type, variable.value].filter(Boolean).join('\n') || undefined,
      },
      toggle: variable.variablesReference > 0 ? () => setOpen(path, !row.open) : undefined,
      keys: { F2: edit, Enter: onDemand && !viewing ? () => load([onDemand]) : edit },
      menu: named
        ? () => [
            edit && { title: 'Set Value', keys: ['F2'], run: edit },
            ...copyMenu(row, stop),
            ...(surroundings.valueMenu?.(row, stop) ?? []),
          ]
        : undefined,
      look:
        kind === 'variable' && editing !== path && !onDemand && !row.awaits
          ? JSON.stringify([
              variable.value,
              variable.type,
              variable.evaluateName,
              variable.indexedVariables,
              row.failed,
              !edit,
            ])
          : undefined,
      content: () => (
        <>
          {variable.name && <span class="name">{variable.name}</span>}
          {value()}
        </>
      ),
    };
  };
  const rowOf = ({ row }: (typeof items)[number]): TreeRow => adjust?.(row, treeRow(row)) ?? treeRow(row);
  return <LongTree label={label} items={items} rowOf={rowOf} cursor={cursor} />;
}
