import type { ComponentType, JSX } from 'preact';
import { togglePane } from './panes.tsx';
import { remembered } from './remembered.ts';
import { TabList } from './tab-list.tsx';

export interface SideView {
  title: string;
  icon: string;
  /** Rendered only while its tab is chosen, so what must outlast that is kept in signals. */
  Body: ComponentType;
}

const chosen = remembered('tab', 'side', '');

export function showSideView(title: string): void {
  chosen.value = title;
  togglePane('files', true);
}

/** The views to the left of the editor, one at a time. */
export function SideViews({ views }: { views: [SideView, ...SideView[]] }): JSX.Element {
  const { title, Body } = views.find((view) => view.title === chosen.value) ?? views[0];
  const tabs = views.map((view) => ({ key: view.title, name: view.title, icon: view.icon }));
  return (
    <>
      <TabList
        label="Views"
        class="side-tabs"
        tabs={tabs}
        chosen={title}
        controls="side-view"
        onChoose={showSideView}
      />
      <div id="side-view" class="tab-panel" role="tabpanel" aria-label={`${title} View`}>
        <Body />
      </div>
    </>
  );
}
