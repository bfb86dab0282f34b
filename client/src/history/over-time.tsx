import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { numberIn } from '#shared/debug/numbers.ts';
import { firstFrameIndex, stackOf } from '#shared/debug/snapshot.ts';
import { scopeNodes, valueRows } from '#shared/debug/value-tree.ts';
import type { Moment } from '#shared/history/moment.ts';
import { changesOf, type Subject } from '#shared/history/series.ts';
import { grouped } from '#shared/text/counts.ts';
import { ValueText } from '../debug/values/value-text.tsx';
import { Plot } from '../pictures/plot.tsx';
import { Hint } from '../shell/sections.tsx';
import { LongTree } from '../shell/tree.tsx';
import { TreeCursor } from '../shell/tree-cursor.ts';
import { seek } from './moves.ts';
import { goTo, history, presentMoment, shownMoment } from './store.ts';
import { marked, placeOf } from './timeline.tsx';
import { traced, valuesOf, visitsTo } from './tracing.ts';

interface Entry {
  key: string;
  depth: 0;
  moment: Moment;
  value?: string;
}

const entryOf = (moment: Moment, value?: string): Entry => ({ key: `${moment.index}`, depth: 0, moment, value });
const shownIndex = (): number => (shownMoment.value ?? presentMoment.value)?.index ?? Infinity;

function Entries({
  label,
  entries,
  content,
}: {
  label: string;
  entries: Entry[];
  content(entry: Entry): JSX.Element;
}): JSX.Element {
  const [cursor] = useState(() => new TreeCursor());
  useEffect(() => {
    marked.value = new Set(entries.map(({ moment }) => moment.index));
    return () => {
      marked.value = undefined;
    };
  }, [entries]);
  const now = shownIndex();
  const current = entries.findLast(({ moment }) => moment.index <= now);
  return (
    <LongTree
      flat
      label={label}
      items={entries}
      cursor={cursor}
      reveal={current?.key}
      rowOf={(entry) => ({
        ...entry,
        class: 'value-row over-time-row',
        selected: entry === current,
        activate: () => goTo(entry.moment.index),
        content: () => (
          <>
            <span class="over-time-stop">Stop {grouped(entry.moment.index)}</span>
            {content(entry)}
          </>
        ),
      })}
    />
  );
}

/** After a step, the line that was stepped over made the change. After a run, it was somewhere on the way. */
function causeOf(moment: Moment): string {
  const { index, reason, sessionId, threadId, place } = moment;
  // A call that has just returned was only a part of that line.
  const outside = (other: Moment): boolean =>
    other.sessionId === sessionId && other.threadId === threadId && other.place.depth <= place.depth;
  const before = reason === 'step' ? seek(history.peek().past, index, -1, outside) : undefined;
  return before ? `after ${placeOf(before)}` : `at ${placeOf(moment)}`;
}

function Values({ name, subject }: { name: string; subject: Subject }): JSX.Element {
  const version = history.value;
  const { entries, x, y } = useMemo(() => {
    const { moments } = version.past;
    const values = valuesOf(subject);
    const entries = changesOf(moments, values).map(({ moment, value }) => entryOf(moment, value));
    const numbers = entries.filter(({ value }) => numberIn(value) !== undefined).length;
    // A number often starts out as `undefined` or `None`.
    const y = numbers > 0 && numbers >= entries.length / 2 ? values.map((value) => numberIn(value) ?? null) : undefined;
    return { entries, x: moments.map(({ index }) => index), y };
  }, [version, subject]);
  if (entries.length === 0) return <Hint>No value of {name} has been captured.</Hint>;
  const now = shownIndex();
  return (
    <div class="over-time">
      <Entries
        label={`Values of ${name}`}
        entries={entries}
        content={({ moment, value = '' }) => (
          <>
            <ValueText value={value} />
            <span class="spacer" />
            <span class="detail">{causeOf(moment)}</span>
          </>
        )}
      />
      {y && (
        <div class="over-time-plot">
          <Plot
            label={`${name} by stop`}
            x={x}
            y={y}
            stepped
            current={Number.isFinite(now) ? now : undefined}
            onPick={goTo}
          />
        </div>
      )}
    </div>
  );
}

function localsAt(moment: Moment): string {
  const answers = history.peek().past.answersOf(moment);
  const { frames } = stackOf(answers, moment.threadId);
  const frame = frames[firstFrameIndex(frames)];
  const rows = frame ? valueRows(answers, scopeNodes(answers, frame.id), {}) : [];
  const locals = rows.flatMap(({ kind, variable, onDemand }) =>
    kind === 'variable' && !onDemand && variable.value ? variable : [],
  );
  // Plain values first: they tell one visit from another.
  locals.sort((a, b) => Math.sign(a.variablesReference) - Math.sign(b.variablesReference));
  return locals
    .slice(0, 20)
    .map(({ name, value }) => `${name}: ${value.slice(0, 40)}`)
    .join('   ');
}

function Visits({ name, source, line }: { name: string; source: string; line: number }): JSX.Element {
  const version = history.value;
  const entries = useMemo(() => visitsTo(source, line).map((moment) => entryOf(moment)), [version, source, line]);
  if (entries.length === 0)
    return <Hint>The program has not stopped at {name}. Record stops at every line that runs.</Hint>;
  return (
    <Entries
      label={`Stops at ${name}`}
      entries={entries}
      content={({ moment }) => <ValueText value={localsAt(moment)} />}
    />
  );
}

export function Body(): JSX.Element | null {
  const what = traced.value;
  if (!what) return null;
  return 'subject' in what ? <Values {...what} /> : <Visits {...what} />;
}
