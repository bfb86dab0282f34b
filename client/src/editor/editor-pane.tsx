import './editor.css';
import { Fragment, type JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { OlderCodeBanner } from '../debug/older-code.tsx';
import { OtherFile } from '../files/other-file.tsx';
import { Icon, IconButton } from '../shell/button.tsx';
import { attempt } from '../shell/commands.ts';
import { reportNotLoaded } from '../shell/lazy.tsx';
import { Sash } from '../shell/sash.tsx';
import { TextBanner } from '../text/banner.tsx';
import { type Comparison, comparisonIn, endComparison } from './comparison.ts';
import { Welcome } from './covers.tsx';
import { changeGroup, type Group } from './groups.ts';
import { loadEditor } from './load.ts';
import { Preview } from './preview.tsx';
import { TabBar } from './tab-bar.tsx';
import { chooseGroup, layout, showTab, tabAt } from './tabs.ts';

const SMALLEST = 120;

function ComparisonBar({ comparison }: { comparison: Comparison }): JSX.Element {
  const { path, other, title, actions = [] } = comparison;
  const end = (): void => {
    endComparison(path);
    showTab(path, { focus: true });
  };
  return (
    <div class="banner comparison-bar">
      <Icon name="diff" />
      <span class="comparison-sides">
        <span class="side-other">{other.title}</span> <Icon name="arrow-right" /> <span class="side-own">{title}</span>
      </span>
      {actions.map((action) => (
        <button
          key={action.title}
          type="button"
          class="text-button"
          onClick={() => attempt(async () => (await action.run()) === false || end())}
        >
          {action.title}
        </button>
      ))}
      <IconButton icon="close" title="Close Comparison" onClick={end} />
    </div>
  );
}

function GroupView({ group, number, share }: { group: Group; number: number; share: number }): JSX.Element {
  const { id, active } = group;
  const host = useRef<HTMLDivElement>(null);
  const [ready, setReady] = useState(false);
  useLayoutEffect(() => {
    loadEditor()
      .then(({ mountEditor }) => host.current && mountEditor(host.current, id))
      .then(
        () => setReady(true),
        (error: unknown) => reportNotLoaded('The editor', error),
      );
  }, [id]);
  const tab = tabAt(active);
  const comparison = comparisonIn(id, active);
  const current = layout.value.current === id;
  return (
    <div
      class={current ? 'editor-group current' : 'editor-group'}
      style={{ flexGrow: share }}
      onFocusIn={() => chooseGroup(id)}
      onPointerDown={() => chooseGroup(id)}
    >
      <TabBar group={group} label={number === 1 ? 'Open Files' : `Files in Group ${number}`} />
      {tab?.readOnly && (
        <p class="banner">
          <Icon name="lock-small" /> Read-only. {tab.readOnly}
        </p>
      )}
      {comparison ? <ComparisonBar comparison={comparison} /> : tab && <TextBanner tab={tab} />}
      {tab && <OlderCodeBanner tab={tab} />}
      <div id={`editor-group-${id}`} class="editor-area" {...(tab && { role: 'tabpanel', 'aria-label': tab.name })}>
        <div ref={host} class="editor-host" />
        {!tab && <Welcome />}
        {tab?.problem && <OtherFile tab={tab} />}
        {tab && !tab.problem && !ready && <Preview tab={tab} group={id} />}
      </div>
    </div>
  );
}

function grab(before: Group, after: Group, sash: HTMLElement): (distance: number) => void {
  const size = layout.peek().axis === 'x' ? 'clientWidth' : 'clientHeight';
  const start = sash.previousElementSibling?.[size] ?? 0;
  const room = start + (sash.nextElementSibling?.[size] ?? 0);
  const both = before.weight + after.weight;
  const least = Math.min(SMALLEST, room / 2);
  return (distance) => {
    const weight = (both * Math.max(least, Math.min(room - least, start + distance))) / room;
    const resized = changeGroup(layout.peek(), before.id, () => ({ weight }));
    layout.value = changeGroup(resized, after.id, () => ({ weight: both - weight }));
  };
}

export function EditorPane(): JSX.Element {
  const { groups, axis } = layout.value;
  const total = groups.reduce((sum, { weight }) => sum + weight, 0);
  return (
    <section class={`editor-pane editors-${axis}`} aria-label="Editor">
      {groups.map((group, index) => {
        const before = groups[index - 1];
        return (
          <Fragment key={group.id}>
            {before && (
              <Sash
                label={`Resize Group ${index}`}
                axis={axis}
                size={(100 * before.weight) / total}
                grab={(sash) => grab(before, group, sash)}
              />
            )}
            <GroupView group={group} number={index + 1} share={group.weight / total} />
          </Fragment>
        );
      })}
    </section>
  );
}
