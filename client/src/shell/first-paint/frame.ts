// The shell's outline, with the shell's own classes, so that nothing moves when the shell takes over.
import { storageKey } from '../../hosted/hosting.ts';
import logo from '../logo.svg';
import { paneDefaults } from '../pane-defaults.ts';

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** What `remembered` has kept. */
export function stored<T>(storage: 'localStorage' | 'sessionStorage', key: string): T | undefined {
  try {
    return JSON.parse(window[storage].getItem(storageKey(key)) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

function pane(name: keyof typeof paneDefaults): HTMLElement {
  const { size, open } = stored<typeof paneDefaults.files>('localStorage', `pane.${name}`) ?? paneDefaults[name];
  const made = element('div', 'pane');
  made.hidden = !open;
  made.style.flexBasis = `${size}px`;
  return made;
}

/** The children of `#app`, around the text of the file `name`. */
export function frameAround(name: string, text: HTMLElement): HTMLElement[] {
  const sash = (): HTMLElement => element('div', 'sash');
  const mark = Object.assign(new Image(16, 16), { src: logo, alt: '' });
  const tabs = element('div', 'tab-row', element('div', 'tab-bar', element('div', 'tab', name)));
  const group = element('div', 'editor-group', tabs, element('div', 'editor-area', text));
  const editors = element('div', 'editor-pane', group);
  const middle = element('div', 'middle', editors, element('div', 'history'), sash(), pane('bottom'));
  return [
    element('div', 'top-bar', element('h1', '', mark, 'Stillpoint')),
    element('div', 'columns', pane('files'), sash(), middle, sash(), pane('debug')),
    element('div', 'status-line'),
  ];
}
