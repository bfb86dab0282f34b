import type { ComponentType, JSX } from 'preact';
import { togglePane } from './panes.tsx';
import { remembered } from './remembered.ts';
import { TabList } from './tab-list.tsx';

export interface Panel {
  title: string;
  /** Rendered only while its tab is chosen. */
  Body: ComponentType;
  /** Controls beside the tabs. */
  Actions?: ComponentType;
  /** Whether it has a tab now. */
  offered?(): boolean;
}

const chosen = remembered('tab', 'panel', '');

export function showPanel(title: string): void {
  chosen.value = title;
  togglePane('bottom', true);
}

/** The panels below the editor, one at a time. The first shows when the chosen one isn't offered. */
export function PanelTabs({ panels }: { panels: [Panel, ...Panel[]] }): JSX.Element {
  const offered = panels.filter((panel) => panel.offered?.() ?? true);
  const { title, Body, Actions } = offered.find((panel) => panel.title === chosen.value) ?? panels[0];
  const tabs = offered.map((panel) => ({ key: panel.title, name: panel.title }));
  return (
    <div class="section panels">
      <header>
        <TabList label="Panels" tabs={tabs} chosen={title} controls="bottom-panel" onChoose={showPanel} />
        <div class="panel-actions">{Actions && <Actions />}</div>
      </header>
      <div id="bottom-panel" class="tab-panel" role="tabpanel" aria-label={`${title} Panel`}>
        <section key={title} class="panel" aria-label={title}>
          <Body />
        </section>
      </div>
    </div>
  );
}
