import type { ComponentType, JSX } from 'preact';
import { Icon } from './button.tsx';
import { togglePane } from './panes.tsx';
import { remembered } from './remembered.ts';
import { moveAmongTabs } from './tab-keys.ts';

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
  return (
    <>
      <div class="side-tabs" role="tablist" aria-label="Views" onKeyDown={moveAmongTabs}>
        {views.map((view) => (
          <button
            key={view.title}
            type="button"
            role="tab"
            aria-selected={view.title === title}
            aria-controls={view.title === title ? 'side-view' : undefined}
            tabIndex={view.title === title ? 0 : -1}
            onClick={() => showSideView(view.title)}
          >
            <Icon name={view.icon} />
            {view.title}
          </button>
        ))}
      </div>
      <div id="side-view" class="tab-panel" role="tabpanel" aria-label={`${title} View`}>
        <Body />
      </div>
    </>
  );
}
