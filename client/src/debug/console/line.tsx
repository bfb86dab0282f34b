import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Dap } from '#shared/debug/dap.ts';
import { type Answer, type Answers, type Query, queryKey } from '#shared/debug/snapshot.ts';
import { childrenOf, type Expansion, valueRows } from '#shared/debug/value-tree.ts';
import { messageOf } from '#shared/errors.ts';
import { grouped } from '#shared/text/counts.ts';
import { inHistory } from '../../history/store.ts';
import { Icon, IconButton } from '../../shell/button.tsx';
import { ROW_HEIGHT } from '../../shell/tree.tsx';
import { sessions } from '../sessions.ts';
import { adapterOf } from '../socket.ts';
import { sourceName } from '../source-name.ts';
import { surroundings } from '../surroundings.ts';
import { ValueTree } from '../values/value-tree.tsx';
import { AnsiText } from './ansi.tsx';
import { type ConsoleLine, isOpen, shownText } from './lines.ts';
import { toggledGroups, toggleGroup } from './store.ts';

/** Laying out a line of megabytes would freeze the page, so a long one is shown in parts. */
const PART_CHARACTERS = 10_000;
const MOST_ROWS = 20;
const ENDED = 'The program has ended, so this value can no longer be opened.';

const isLive = (id: number): boolean =>
  sessions.peek().some(({ session }) => session.id === id && !['stopping', 'ended'].includes(session.phase));

const icons: Record<string, string> = {
  input: 'arrow-small-right',
  result: 'arrow-small-left',
  error: 'error',
  important: 'info',
};

/** A value that can be opened, or just its members. It belongs to no stop, so it asks the adapter by itself. */
function Expandable({
  sessionId,
  variable,
  membersOnly,
}: {
  sessionId: number;
  variable: Dap.Variable;
  membersOnly?: boolean;
}): JSX.Element {
  const [answers, setAnswers] = useState<Answers>({});
  const [expansion, setExpansion] = useState<Expansion>({});
  const asked = useMemo(() => new Set<string>(), []);
  const fetchOne = async (query: Query): Promise<void> => {
    const key = queryKey(query);
    if (asked.has(key) || inHistory.peek()) return;
    asked.add(key);
    const answer: Answer = await adapterOf(sessionId)(query.command, query.arguments).then(
      (body) => ({ body }),
      (error: unknown) => ({ error: isLive(sessionId) ? messageOf(error) : ENDED }),
    );
    setAnswers((known) => ({ ...known, [key]: answer }));
  };
  const root = { kind: 'expression', path: 'result', variable } as const;
  const rows = valueRows(answers, membersOnly ? childrenOf(answers, root) : [root], expansion);
  return (
    <div
      class={membersOnly ? 'console-value members' : 'console-value'}
      style={{ height: `${Math.min(rows.length, MOST_ROWS) * ROW_HEIGHT}px` }}
    >
      <ValueTree
        uncaptured={inHistory.value}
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
  const { id, category, style, variable, sessionId, origin } = line;
  const text = shownText(line);
  const open = isOpen(line, toggledGroups.value);
  const from = origin && (
    <button
      type="button"
      class="link origin"
      onClick={() =>
        surroundings.openSource(sessionId, origin.source, { line: origin.line, column: origin.column, focus: true })
      }
    >
      {[sourceName(origin.source), origin.line].filter(Boolean).join(':')}
    </button>
  );
  // A logged value keeps the text that the program printed, with its lines and colours.
  const logged = variable && open === undefined && category !== 'result' && text.trim() !== '' ? variable : undefined;
  const expanded = logged ? toggledGroups.value.has(id) : open;
  if (variable && open === undefined && !logged) {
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
      {expanded === undefined ? (
        icon && <Icon name={icon} />
      ) : (
        <IconButton
          icon={expanded ? 'chevron-down' : 'chevron-right'}
          title={`${expanded ? 'Collapse' : 'Expand'} ${logged ? 'Value' : 'Group'}`}
          onClick={() => toggleGroup(id)}
        />
      )}
      <AnsiText text={style + text.slice(0, shown)} />
      {text.length > shown && (
        <button type="button" class="link" onClick={() => setShown(shown * 4)}>
          Show more ({grouped(text.length - shown)} characters left)
        </button>
      )}
      {logged && expanded && <Expandable sessionId={sessionId} variable={logged} membersOnly />}
    </>
  );
}
