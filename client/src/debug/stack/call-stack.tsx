import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { ThreadInfo } from '#shared/debug/messages.ts';
import type { Query } from '#shared/debug/snapshot.ts';
import { recordedSession } from '../../history/store.ts';
import { viewing } from '../../sharing/role.ts';
import { Icon, IconButton } from '../../shell/button.tsx';
import { Hint, type Section } from '../../shell/sections.tsx';
import { Tree, type TreeRow } from '../../shell/tree.tsx';
import { activeSession, chosenSessionId, type KnownSession, sessions } from '../sessions.ts';
import { loadInto } from '../stop.ts';
import { surroundings } from '../surroundings.ts';
import { opened, setOpen, stackRows } from './rows.tsx';

type Needs = Map<KnownSession, Query[]>;

function framesOf(known: KnownSession, threadId: number, depth: number, needs: Needs): TreeRow[] {
  const queries = needs.get(known) ?? [];
  needs.set(known, queries);
  return known.snapshot ? stackRows({ known, snapshot: known.snapshot, threadId, depth }, queries) : [];
}

function threadRows(known: KnownSession, thread: ThreadInfo, depth: number, needs: Needs): TreeRow[] {
  const snapshot = known.showing ? known.snapshot : undefined;
  const key = `${known.session.id} ${thread.id}`;
  const inFocus = snapshot?.threadId === thread.id;
  const open = snapshot && (thread.stopped || inFocus) ? (opened.value[key] ?? inFocus) : undefined;
  const row: TreeRow = {
    key,
    depth,
    open,
    class: 'thread',
    toggle: () => setOpen(key, !open),
    menu: viewing ? undefined : () => surroundings.threadMenu?.(known.session, thread) ?? [],
    content: () => (
      <>
        <span class="label">{thread.name}</span>
        <span class="detail place">{inFocus ? snapshot.reason : thread.stopped ? 'paused' : 'running'}</span>
      </>
    ),
  };
  return open ? [row, ...framesOf(known, thread.id, depth + 1, needs)] : [row];
}

/** A lone thread needs no row of its own. The one that stopped comes first, since there may be hundreds. */
function contentOf(known: KnownSession, depth: number, needs: Needs): TreeRow[] {
  const { session, snapshot, showing } = known;
  if (session.threads.length <= 1) return showing && snapshot ? framesOf(known, snapshot.threadId, depth, needs) : [];
  const threads = session.threads.toSorted(
    (a, b) => Number(b.id === snapshot?.threadId) - Number(a.id === snapshot?.threadId),
  );
  return threads.flatMap((thread) => threadRows(known, thread, depth, needs));
}

function sessionRows(known: KnownSession, depth: number, needs: Needs): TreeRow[] {
  const { session, showing } = known;
  const children = sessions.value.filter((other) => other.session.parentId === session.id);
  const row: TreeRow = {
    key: `${session.id}`,
    depth,
    class: 'session',
    selected: known === activeSession.value && !showing,
    attributes: { title: session.pid ? `Process ${session.pid}` : undefined },
    activate: () => {
      chosenSessionId.value = session.id;
    },
    menu: viewing ? undefined : () => surroundings.sessionMenu?.(session) ?? [],
    content: () => (
      <>
        <Icon name="bug" />
        <span class="label">{session.name}</span>
        <span class="detail place">{showing ? 'paused' : session.phase}</span>
        {!viewing && surroundings.stopSession && (
          <IconButton
            inRow
            icon="debug-stop"
            title={`Stop ${session.name}`}
            onClick={() => surroundings.stopSession?.(session)}
          />
        )}
      </>
    ),
  };
  return [
    row,
    ...contentOf(known, depth + 1, needs),
    ...children.flatMap((child) => sessionRows(child, depth + 1, needs)),
  ];
}

function CallStack(): JSX.Element {
  const all = recordedSession.value ? [recordedSession.value] : sessions.value;
  const needs: Needs = new Map();
  useLayoutEffect(() => {
    for (const [known, queries] of needs) loadInto(known, queries);
  });
  if (!all[0]) return <Hint>Shows how the program got to where it paused.</Hint>;
  const roots = all.filter(({ session }) => !all.some((other) => other.session.id === session.parentId));
  const rows = all.length > 1 ? roots.flatMap((known) => sessionRows(known, 0, needs)) : contentOf(all[0], 0, needs);
  if (rows.length > 0)
    return <Tree flat={rows.every((row) => row.class !== 'thread')} label="Call Stack" rows={rows} />;
  const { pid, noDebug, phase } = all[0].session;
  if (phase === 'starting' || phase === 'stopping') return <Hint>The program is {phase}.</Hint>;
  return (
    <Hint>
      The program is running{pid ? ` as process ${pid}` : ''}.{' '}
      {!noDebug && !viewing && (
        <>
          Pause it with <kbd>F6</kbd>.
        </>
      )}
    </Hint>
  );
}

export const callStackSection: Section = { title: 'Call Stack', weight: 2.9, Body: CallStack };
