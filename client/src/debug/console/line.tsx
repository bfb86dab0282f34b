import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Dap } from '#shared/debug/dap.ts';
import { type Answer, type Answers, type Query, queryKey } from '#shared/debug/snapshot.ts';
import { type Expansion, valueRows } from '#shared/debug/value-tree.ts';
import { messageOf } from '#shared/errors.ts';
import { Icon, IconButton } from '../../shell/button.tsx';
import { ROW_HEIGHT } from '../../shell/tree.tsx';
import { adapterOf } from '../socket.ts';
import { openSource, sourceName } from '../sources.ts';
import { ValueTree } from '../value-tree.tsx';
import { AnsiText } from './ansi.tsx';
import { type ConsoleLine, isOpen } from './lines.ts';
import { toggledGroups, toggleGroup } from './store.ts';

/** Laying out a line of megabytes would freeze the page, so a long one is shown in parts. */
const PART_CHARACTERS = 10_000;
const MOST_ROWS = 20;

const icons: Record<string, string> = {
  input: 'arrow-small-right',
  result: 'arrow-small-left',
  error: 'error',
  important: 'info',
};

/** A result that can be opened. It belongs to no stop, so it asks the adapter by itself. */
function Expandable({ sessionId, variable }: { sessionId: number; variable: Dap.Variable }): JSX.Element {
  const [answers, setAnswers] = useState<Answers>({});
  const [expansion, setExpansion] = useState<Expansion>({});
  const asked = useMemo(() => new Set<string>(), []);
  const fetchOne = async (query: Query): Promise<void> => {
    const key = queryKey(query);
    if (asked.has(key)) return;
    asked.add(key);
    const answer: Answer = await adapterOf(sessionId)(query.command, query.arguments).then(
      (body) => ({ body }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    setAnswers((known) => ({ ...known, [key]: answer }));
  };
  const rows = valueRows(answers, [{ kind: 'expression', path: 'result', variable }], expansion);
  return (
    <div class="console-value" style={{ height: `${Math.min(rows.length, MOST_ROWS) * ROW_HEIGHT}px` }}>
      <ValueTree
        label="Value"
        rows={rows}
        load={(queries) => queries.forEach(fetchOne)}
        setOpen={(path, open) => setExpansion({ ...expansion, [path]: open })}
      />
    </div>
  );
}

export function Line({ line }: { line: ConsoleLine }): JSX.Element {
  const [shown, setShown] = useState(PART_CHARACTERS);
  const { id, category, text, style, variable, sessionId, origin } = line;
  const open = isOpen(line, toggledGroups.value);
  const from = origin && (
    <button
      type="button"
      class="link origin"
      onClick={() => openSource(sessionId, origin.source, { line: origin.line, column: origin.column, focus: true })}
    >
      {[sourceName(origin.source), origin.line].filter(Boolean).join(':')}
    </button>
  );
  if (variable && open === undefined) {
    return (
      <>
        {from}
        <Expandable sessionId={sessionId} variable={variable} />
      </>
    );
  }
  const icon = icons[category];
  return (
    <>
      {from}
      {open === undefined ? (
        icon && <Icon name={icon} />
      ) : (
        <IconButton
          icon={open ? 'chevron-down' : 'chevron-right'}
          title={open ? 'Collapse Group' : 'Expand Group'}
          onClick={() => toggleGroup(id)}
        />
      )}
      <AnsiText text={style + text.slice(0, shown)} />
      {text.length > shown && (
        <button type="button" class="link" onClick={() => setShown(shown * 4)}>
          Show more ({(text.length - shown).toLocaleString()} characters left)
        </button>
      )}
    </>
  );
}
