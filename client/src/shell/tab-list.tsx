import type { JSX, Ref } from 'preact';
import { Icon } from './button.tsx';
import { moveAmongTabs } from './tab-keys.ts';

export interface TabListProps {
  label: string;
  tabs: { key: string; name: string; icon?: string }[];
  chosen: string | undefined;
  onChoose(key: string): void;
  class?: string;
  /** The id of the element that shows the chosen tab's content. */
  controls?: string;
  list?: Ref<HTMLDivElement>;
}

export function TabList(props: TabListProps): JSX.Element {
  const { label, tabs, chosen, onChoose, controls, list = null } = props;
  const stop = tabs.find(({ key }) => key === chosen) ?? tabs[0];
  return (
    <div ref={list} class={props.class ?? 'panel-tabs'} role="tablist" aria-label={label} onKeyDown={moveAmongTabs}>
      {tabs.map(({ key, name, icon }) => (
        <button
          key={key}
          type="button"
          role="tab"
          aria-selected={key === chosen}
          aria-controls={key === chosen ? controls : undefined}
          tabIndex={key === stop?.key ? 0 : -1}
          onClick={() => onChoose(key)}
        >
          {icon && <Icon name={icon} />}
          {name}
        </button>
      ))}
    </div>
  );
}
