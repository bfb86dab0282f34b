import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { ValueRow } from '#shared/debug/value-tree.ts';
import { withListActions } from '../../pictures/list-row.tsx';
import { viewing } from '../../sharing/role.ts';
import { CommandButton, IconButton } from '../../shell/button.tsx';
import type { Command } from '../../shell/commands.ts';
import { attempt } from '../../shell/commands.ts';
import { InlineInput } from '../../shell/inline-input.tsx';
import { togglePane } from '../../shell/panes.tsx';
import { Hint, openSection, type Section } from '../../shell/sections.tsx';
import type { TreeRow } from '../../shell/tree.tsx';
import { shownStop } from '../stop.ts';
import { setExpanded, setWatches, watches, watchValues } from './store.ts';
import { ValueTree } from './value-tree.tsx';

/** The index of the expression being typed. One past the last adds a new one. */
const editing = signal<number | undefined>(undefined);

function replace(index: number, text: string): Promise<void> {
  return setWatches(watches.peek().toSpliced(index, 1, ...(text.trim() ? [text.trim()] : [])));
}

function ExpressionInput({ index }: { index: number }): JSX.Element {
  const finish = (text?: string): void => {
    editing.value = undefined;
    if (text !== undefined) void attempt(() => replace(index, text));
  };
  return <InlineInput label="Expression to watch" value={watches.value[index] ?? ''} onDone={finish} />;
}

function Watch(): JSX.Element {
  const stop = shownStop.value;
  const values = watchValues.value;
  const roots = values.rows.filter(({ depth }) => depth === 0);
  const adding = editing.value === watches.value.length;

  const adjust = (row: ValueRow, plain: TreeRow): TreeRow => {
    const index = roots.indexOf(row);
    if (viewing || row.depth > 0 || watches.value[index] !== row.variable.name) return plain;
    const remove = (): Promise<void> => replace(index, '');
    const edit = (): void => {
      editing.value = index;
    };
    return {
      ...plain,
      keys: { ...plain.keys, F2: edit, Enter: edit, Delete: remove },
      menu: () => [
        { title: 'Edit Expression', run: edit },
        { title: 'Remove Expression', run: remove },
        'separator',
        ...(plain.menu?.() ?? []),
      ],
      content: () =>
        editing.value === index ? (
          <ExpressionInput index={index} />
        ) : (
          <>
            {plain.content()}
            <span class="spacer" />
            <IconButton inRow icon="close" title="Remove Expression" onClick={remove} />
          </>
        ),
    };
  };

  return (
    <>
      {adding && (
        <div class="new-watch">
          <ExpressionInput index={watches.value.length} />
        </div>
      )}
      {roots.length > 0 && (
        <ValueTree
          label="Watch"
          {...values}
          stop={stop}
          load={(queries) => stop?.load(queries)}
          setOpen={setExpanded}
          adjust={(row, plain) => adjust(row, withListActions(row, plain))}
        />
      )}
      {roots.length === 0 && !adding && (
        <Hint>{viewing ? 'Nothing is being watched.' : 'Add an expression to see its value at every stop.'}</Hint>
      )}
    </>
  );
}

export const addWatch: Command = {
  title: 'Add Expression',
  icon: 'add',
  run: () => {
    togglePane('debug', true);
    openSection('Watch');
    editing.value = watches.value.length;
  },
};

function Actions(): JSX.Element {
  return <CommandButton command={addWatch} />;
}

export const watchSection: Section = {
  title: 'Watch',
  weight: 1.4,
  Body: Watch,
  Actions: viewing ? undefined : Actions,
};
