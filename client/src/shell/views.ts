// What the page is made of, and the commands that show each part.
import { breakpointsSection } from '../debug/breakpoints/list.tsx';
import { consolePanel } from '../debug/console/panel.tsx';
import { modulesPanel, sourcesPanel } from '../debug/inventory.tsx';
import { disassemblyPanel } from '../debug/machine/disassembly.tsx';
import { memoryPanel } from '../debug/machine/memory.tsx';
import { callStackSection } from '../debug/stack/call-stack.tsx';
import { variablesSection } from '../debug/values/variables.tsx';
import { watchSection } from '../debug/values/watch.tsx';
import { FileTree } from '../files/file-tree.tsx';
import { callsPanel } from '../hierarchy/panel.tsx';
import { overTimePanel } from '../history/over-time-panel.tsx';
import { protocolPanel } from '../inspector/panel.ts';
import { serverLogPanel } from '../language/log-panel.tsx';
import { foldOutline, outlineView } from '../outline/view.tsx';
import { dataPanel } from '../pictures/places.tsx';
import { foldProblems, problemsPanel } from '../problems/panel.tsx';
import { SearchView } from '../search/view.tsx';
import { viewedBreakpoints } from '../sharing/breakpoints.tsx';
import { viewing } from '../sharing/role.ts';
import { terminalPanel } from '../terminal/panel.tsx';
import type { Command } from './commands.ts';
import { type Panel, showPanel } from './panel-tabs.tsx';
import { togglePane } from './panes.tsx';
import { openSection } from './sections.tsx';
import { type SideView, showSideView } from './side-views.tsx';

export const sideViews: [SideView, ...SideView[]] = [
  { title: 'Files', icon: 'files', Body: FileTree },
  { title: 'Search', icon: 'search', Body: SearchView },
  outlineView,
];
export const debugSections = [
  variablesSection,
  watchSection,
  callStackSection,
  viewing ? viewedBreakpoints : breakpointsSection,
];
export const panels: [Panel, ...Panel[]] = viewing
  ? [consolePanel, overTimePanel, dataPanel]
  : [
      consolePanel,
      terminalPanel,
      problemsPanel,
      protocolPanel,
      overTimePanel,
      dataPanel,
      callsPanel,
      disassemblyPanel,
      memoryPanel,
      modulesPanel,
      sourcesPanel,
      serverLogPanel,
    ];

const keys: Record<string, string[] | undefined> = {
  Files: ['Mod+Shift+E'],
  Problems: ['Mod+Shift+M'],
  Variables: ['Mod+Shift+D'],
  'Debug Console': ['Mod+Shift+Y'],
};

/** The command that shows a region and puts the focus into it. */
function showing(title: string, show: () => void, enabled?: () => boolean): [string, Command] {
  const run = (): void => {
    show();
    requestAnimationFrame(() => {
      const region = document.querySelector(`section[aria-label="${title}"]`);
      const wanted = ['textarea, input:not([type=checkbox])', '[role=tree], [role=application]', 'button'];
      wanted.flatMap((selector) => region?.querySelector<HTMLElement>(selector) ?? [])[0]?.focus();
    });
  };
  return [`show${title.replaceAll(' ', '')}`, { title: `Show ${title}`, keys: keys[title], enabled, run }];
}

function showSection(title: string): void {
  togglePane('debug', true);
  openSection(title);
}

export const paneCommands = {
  toggleSide: {
    title: 'Toggle Side Bar',
    icon: 'layout-sidebar-left',
    keys: ['Mod+B'],
    run: () => togglePane('files'),
  },
  toggleBottom: {
    title: 'Toggle Bottom Panel',
    icon: 'layout-panel',
    keys: ['Mod+J'],
    run: () => togglePane('bottom'),
  },
  toggleDebug: { title: 'Toggle Debug Panels', icon: 'layout-sidebar-right', run: () => togglePane('debug') },
} satisfies Record<string, Command>;

export const viewCommands: Record<string, Command> = {
  ...paneCommands,
  foldProblems,
  foldOutline,
  ...Object.fromEntries([
    ...sideViews.map(({ title }) => showing(title, () => showSideView(title))),
    ...debugSections.map(({ title }) => showing(title, () => showSection(title))),
    ...panels.map(({ title, offered }) => showing(title, () => showPanel(title), offered)),
  ]),
};
