import './problems.css';
import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { grouped } from '#shared/text/counts.ts';
import { openFile } from '../editor/tabs.ts';
import { CommandButton, Icon } from '../shell/button.tsx';
import { copyText } from '../shell/clipboard.ts';
import type { Command } from '../shell/commands.ts';
import { FilterField } from '../shell/filter-field.tsx';
import { type Panel, showPanel } from '../shell/panel-tabs.tsx';
import { Hint } from '../shell/sections.tsx';
import { LongTree, type TreeRow } from '../shell/tree.tsx';
import { TreeCursor } from '../shell/tree-cursor.ts';
import { Twisty } from '../shell/twisty.tsx';
import { baseName, relativePath } from '../shell/workspace.ts';
import { type Item, itemsOf } from './items.ts';
import { counts, findings, type Remark } from './store.ts';

const filter = signal('');
const closed = signal<ReadonlySet<string>>(new Set());
const cursor = new TreeCursor();
const items = computed(() => itemsOf(findings.value, filter.value, closed.value, relativePath));

function toggle(key: string): void {
  const next = new Set(closed.peek());
  if (!next.delete(key)) next.add(key);
  closed.value = next;
}

function placeRow({ path, line, column, message }: Remark): Pick<TreeRow, 'activate' | 'keys' | 'menu' | 'attributes'> {
  return {
    attributes: { title: message },
    activate: () => openFile(path, { line, column, focus: true }),
    keys: { ' ': () => openFile(path, { line, column }) },
    menu: () => [
      { title: 'Copy', run: () => copyText(`${relativePath(path)}:${line}:${column}: ${message}`) },
      { title: 'Copy Message', run: () => copyText(message) },
    ],
  };
}

const oneLine = (message: string): string => message.replace(/(?<!\s)\s*\n\s*/g, ' ');

function rowOf(item: Item): TreeRow {
  const row = { key: item.key, depth: item.depth, toggle: () => toggle(item.key) };
  if (item.kind === 'file') {
    const name = baseName(item.path);
    const content = (): JSX.Element => (
      <>
        <span class="label">{name}</span>
        <span class="problem-tally">{grouped(item.count)}</span>
        <span class="detail">{relativePath(item.path).slice(0, -name.length - 1)}</span>
      </>
    );
    return { ...row, open: item.open, attributes: { title: item.path }, content };
  }
  if (item.kind === 'remark') {
    const { path, line, message } = item.remark;
    const content = (): JSX.Element => (
      <>
        <Icon name="arrow-small-right" />
        <span class="label">{oneLine(message)}</span>
        <span class="problem-place">{`${baseName(path)}:${line}`}</span>
      </>
    );
    return { ...row, ...placeRow(item.remark), content };
  }
  const { severity, message, source, line, column } = item.finding;
  const content = (): JSX.Element => (
    <>
      {item.open !== undefined && <Twisty toggle={row.toggle} />}
      <Icon name={severity} />
      <span class="unseen">{severity}: </span>
      <span class="label">{oneLine(message)}</span>
      <span class="detail">{source}</span>
      <span class="problem-place">{`Ln ${line}, Col ${column}`}</span>
    </>
  );
  return {
    ...row,
    ...placeRow(item.finding),
    attributes: { title: `${message}\n${source}`.trim() },
    open: item.open,
    class: `problem-${severity}`,
    content,
  };
}

function Body(): JSX.Element {
  if (items.value.length > 0) return <LongTree label="Problems" items={items.value} rowOf={rowOf} cursor={cursor} />;
  if (findings.value.size > 0) return <Hint>No problem matches the filter.</Hint>;
  return <Hint>No problems have been found. Language servers check files as you open them.</Hint>;
}

export const foldProblems: Command = {
  title: 'Collapse or Expand Problems',
  icon: 'collapse-all',
  run() {
    const paths = [...findings.peek().keys()];
    closed.value = new Set(paths.every((path) => closed.peek().has(path)) ? [] : paths);
  },
};

function Actions(): JSX.Element {
  return (
    <>
      <FilterField of="Problems" text={filter} />
      <CommandButton command={foldProblems} />
    </>
  );
}

export const problemsPanel: Panel = { title: 'Problems', Body, Actions };

/** In the status bar. */
export function ProblemCount(): JSX.Element {
  const { error, warning } = counts.value;
  const [errors, warnings] = [error === 1 ? 'error' : 'errors', warning === 1 ? 'warning' : 'warnings'];
  return (
    <button type="button" class="problem-count" title="Show Problems" onClick={() => showPanel('Problems')}>
      <Icon name="error" />
      {error}
      <span class="unseen">{`${errors},`}</span>
      <Icon name="warning" />
      {warning}
      <span class="unseen">{warnings}</span>
    </button>
  );
}
