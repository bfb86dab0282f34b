// What the Over Time panel follows: a value, or a line.

import { computed, signal } from '@preact/signals';
import { stackOf } from '#shared/debug/snapshot.ts';
import type { ValueRow } from '#shared/debug/value-tree.ts';
import type { Moment } from '#shared/history/moment.ts';
import { type Change, changesOf, type Subject, valueAt } from '#shared/history/series.ts';
import { grouped } from '#shared/text/counts.ts';
import type { ShownStop } from '../debug/stop.ts';
import { variableValues, watchValues } from '../debug/values/store.ts';
import type { MenuItem } from '../shell/menu.tsx';
import { notify } from '../shell/notices.ts';
import { showPanel } from '../shell/panel-tabs.tsx';
import { baseName } from '../shell/workspace.ts';
import { sourceKeyOfTab } from './sources.ts';
import { goTo, history, presentMoment, shownMoment } from './store.ts';

export const TITLE = 'Over Time';

type Traced = { name: string; subject: Subject } | { name: string; source: string; line: number };

/** It holds for one history only. */
const chosen = signal<(Traced & { past: unknown }) | undefined>(undefined);
export const traced = computed(() => (chosen.value?.past === history.value.past ? chosen.value : undefined));

export function stopTracing(): void {
  chosen.value = undefined;
}

function trace(what: Traced): void {
  chosen.value = { ...what, past: history.peek().past };
  showPanel(TITLE);
}

/** A moment's value is looked up once, so a growing history costs only its new stops. */
const known = new WeakMap<Subject, WeakMap<Moment, string | undefined>>();

/** One for each moment of the history. */
export function valuesOf(subject: Subject): (string | undefined)[] {
  const { past } = history.value;
  const found = known.get(subject) ?? new WeakMap();
  known.set(subject, found);
  return past.moments.map((moment) => {
    if (!found.has(moment)) found.set(moment, valueAt(past, moment, subject));
    return found.get(moment);
  });
}

export function visitsTo(source: string, line: number): Moment[] {
  return history.value.past.moments.filter(({ place }) => place.line === line && place.source === source);
}

function subjectOf(row: ValueRow, { session, snapshot, threadId, frame }: ShownStop): Subject | undefined {
  const roots = [...variableValues.peek().rows, ...watchValues.peek().rows].filter(({ depth }) => depth === 0);
  const root = roots.find(({ path }) => row.path === path || row.path.startsWith(`${path}/`));
  if (!root || !frame) return undefined;
  const { frames, depth } = stackOf(snapshot.answers, threadId);
  return {
    path: row.path,
    watch: root.kind === 'expression' ? root.variable.name : undefined,
    sessionId: session.id,
    threadId,
    call: { name: frame.name, source: frame.source?.path, height: depth - frames.indexOf(frame) },
    shared: /^(module|global|script|static|package)/i.test(root.variable.name),
  };
}

function goToLastChange(name: string, subject: Subject): void {
  const { moments } = history.peek().past;
  const now = (shownMoment.peek() ?? presentMoment.peek())?.index ?? Infinity;
  const changes: Change[] = changesOf(moments, valuesOf(subject));
  const change = changes.slice(1).findLast(({ moment }) => moment.index < now);
  const here = changes.slice(1).some(({ moment }) => moment.index === now);
  trace({ name, subject });
  if (change) goTo(change.moment.index);
  else
    notify({
      topic: 'history',
      informs: true,
      message: here ? `${name} last changed on the way to this stop.` : `${name} has not changed at any earlier stop.`,
    });
}

/** For a row of Variables or Watch. */
export function overTimeMenu(row: ValueRow, stop: ShownStop | undefined): MenuItem[] {
  const subject = stop && subjectOf(row, stop);
  const name = row.variable.evaluateName ?? row.variable.name;
  if (!subject) return [];
  return [
    { title: 'Show Values Over Time', run: () => trace({ name, subject }) },
    { title: 'Go to Last Change', run: () => goToLastChange(name, subject) },
  ];
}

export function showVisits(path: string, line: number): void {
  trace({ name: `${baseName(path)}:${line}`, source: sourceKeyOfTab(path), line });
}

/** For a line's menu. */
export function visitsMenu(path: string, line: number): MenuItem[] {
  const count = visitsTo(sourceKeyOfTab(path), line).length;
  const title = count === 1 ? 'Show the Stop at This Line' : `Show the ${grouped(count)} Stops at This Line`;
  return count > 0 ? [{ title, run: () => showVisits(path, line) }] : [];
}
