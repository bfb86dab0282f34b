import './outline.css';
import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { activeTab, cursor } from '../editor/tabs.ts';
import { filterItems } from '../search/fuzzy.ts';
import { CommandButton, Icon } from '../shell/button.tsx';
import type { Command } from '../shell/commands.ts';
import { FilterField } from '../shell/filter-field.tsx';
import { Hint } from '../shell/sections.tsx';
import type { SideView } from '../shell/side-views.tsx';
import { LongTree, type TreeRow } from '../shell/tree.tsx';
import { TreeCursor } from '../shell/tree-cursor.ts';
import { Twisty } from '../shell/twisty.tsx';
import { type Outline, outline, showSymbol, watchOutline, whyEmpty } from './store.ts';
import { iconOf, type NestedSymbol } from './symbols.ts';

const filter = signal('');
/** The keys of the closed rows, by path. */
const closedIn = signal<ReadonlyMap<string, ReadonlySet<string>>>(new Map());
const closed = computed(() => closedIn.value.get(outline.value?.path ?? '') ?? new Set<string>());
const parents = computed(() => new Set(outline.value?.symbols.flatMap(({ parent }) => parent?.key ?? [])));
const treeCursor = new TreeCursor();

const shown = computed(() => {
  const symbols = outline.value?.symbols ?? [];
  const kept = new Set<NestedSymbol>();
  if (filter.value.trim()) {
    const labelled = symbols.map((symbol) => ({ label: symbol.name, symbol }));
    for (const { item } of filterItems(labelled, filter.value))
      for (let one: NestedSymbol | undefined = item.symbol; one; one = one.parent) kept.add(one);
  } else {
    for (const symbol of symbols)
      if (!symbol.parent || (kept.has(symbol.parent) && !closed.value.has(symbol.parent.key))) kept.add(symbol);
  }
  return symbols.filter((symbol) => kept.has(symbol));
});

/** The innermost row that holds the editor's cursor. */
const current = computed(() => {
  const at = outline.value?.offsetAt(cursor.value) ?? -1;
  return shown.value.findLast(({ start, end }) => start <= at && at <= end)?.key;
});

export const foldOutline: Command = {
  title: 'Collapse or Expand Outline',
  icon: 'collapse-all',
  run: () => setClosed(closed.peek().size > 0 ? [] : parents.peek()),
};

function setClosed(keys: Iterable<string>): void {
  closedIn.value = new Map(closedIn.peek()).set(outline.peek()?.path ?? '', new Set(keys));
}

function rowOf(found: Outline, symbol: NestedSymbol): TreeRow {
  const { key, depth, name, detail, kind } = symbol;
  const open = parents.value.has(key) && !filter.value.trim() ? !closed.value.has(key) : undefined;
  const toggle = (): void => setClosed(open ? [...closed.peek(), key] : [...closed.peek()].filter((k) => k !== key));
  return {
    key,
    depth,
    open,
    toggle,
    selected: key === current.value,
    attributes: { title: `${name} ${detail}`.trim() },
    activate: () => showSymbol(found, symbol, true),
    keys: { ' ': () => showSymbol(found, symbol, false) },
    content: () => (
      <>
        {open !== undefined && <Twisty toggle={toggle} />}
        <Icon name={iconOf(kind)} />
        <span class="label">{name}</span>
        <span class="detail">{detail}</span>
      </>
    ),
  };
}

function Body(): JSX.Element {
  useEffect(watchOutline, []);
  const found = outline.value;
  return (
    <section class="outline-view" aria-label="Outline">
      <header>
        <FilterField of="Outline" text={filter} />
        <CommandButton command={foldOutline} />
      </header>
      {found && shown.value.length > 0 ? (
        <LongTree
          label="Outline"
          items={shown.value}
          rowOf={(symbol) => rowOf(found, symbol)}
          cursor={treeCursor}
          reveal={current.value}
        />
      ) : (
        <Hint>{whyEmpty(found, activeTab.value?.name)}</Hint>
      )}
      {found?.state === 'kept' && <footer>Some symbols are from before the file had errors.</footer>}
    </section>
  );
}

export const outlineView: SideView = { title: 'Outline', icon: 'symbol-class', Body };
