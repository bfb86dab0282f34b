import type { ComponentChildren, JSX } from 'preact';
import { paneDefaults } from './pane-defaults.ts';
import { remembered } from './remembered.ts';
import { Sash } from './sash.tsx';

const SMALLEST = 120;

const panes = {
  files: {
    label: 'Side Bar',
    axis: 'x',
    grows: 1,
    state: remembered('browser', 'pane.files', paneDefaults.files),
  },
  debug: {
    label: 'Debug Panels',
    axis: 'x',
    grows: -1,
    state: remembered('browser', 'pane.debug', paneDefaults.debug),
  },
  bottom: {
    label: 'Bottom Panel',
    axis: 'y',
    grows: -1,
    state: remembered('browser', 'pane.bottom', paneDefaults.bottom),
  },
} as const;

export type PaneName = keyof typeof panes;

export function togglePane(name: PaneName, open = !panes[name].state.peek().open): void {
  panes[name].state.value = { ...panes[name].state.peek(), open };
}

/** One of the panes around the editor, with the sash that resizes it. */
export function Pane({ name, children }: { name: PaneName; children: ComponentChildren }): JSX.Element {
  const { label, axis, grows, state } = panes[name];
  const { size, open } = state.value;
  const grab = (sash: HTMLElement): ((distance: number) => void) => {
    const box = (grows > 0 ? sash.previousElementSibling : sash.nextElementSibling)?.getBoundingClientRect();
    const start = (axis === 'x' ? box?.width : box?.height) ?? size;
    return (distance) => {
      const wanted = start + grows * distance;
      state.value = { size: Math.max(SMALLEST, wanted), open: wanted > SMALLEST / 2 || (!open && wanted > 0) };
    };
  };
  const sash = (
    <Sash label={`Resize ${label}`} axis={axis} size={open ? size : 0} grab={grab} onToggle={() => togglePane(name)} />
  );
  return (
    <>
      {grows < 0 && sash}
      <div class={`pane pane-${name}`} hidden={!open} style={{ flexBasis: `${size}px` }}>
        {children}
      </div>
      {grows > 0 && sash}
    </>
  );
}
