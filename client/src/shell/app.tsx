import type { JSX } from 'preact';
import { Announcer } from '../debug/announcer.tsx';
import { breakpointsSection } from '../debug/breakpoint-list.tsx';
import { callStackSection } from '../debug/call-stack.tsx';
import { consolePanel } from '../debug/console/console.tsx';
import { ValueHover } from '../debug/hover.tsx';
import { modulesPanel, sourcesPanel } from '../debug/inventory.tsx';
import { disassemblyPanel } from '../debug/machine/disassembly.tsx';
import { memoryPanel } from '../debug/machine/memory.tsx';
import { DebugToolbar } from '../debug/toolbar.tsx';
import { variablesSection } from '../debug/variables.tsx';
import { watchSection } from '../debug/watch.tsx';
import { editorCommands } from '../editor/commands.ts';
import { EditorPane } from '../editor/editor-pane.tsx';
import { FileTree } from '../files/file-tree.tsx';
import { LaunchBar } from '../launch/launch-bar.tsx';
import { QuickInput } from '../search/quick-input.tsx';
import { SearchView } from '../search/view.tsx';
import { terminalPanel } from '../terminal/panel.tsx';
import { CommandButton, IconButton } from './button.tsx';
import { Dialog } from './dialog.tsx';
import logo from './logo.svg';
import { Menu } from './menu.tsx';
import { NoticeList } from './notice-list.tsx';
import { PanelTabs } from './panel-tabs.tsx';
import { Pane, togglePane } from './panes.tsx';
import { Sections } from './sections.tsx';
import { SideViews } from './side-views.tsx';
import { StatusBar } from './status-bar.tsx';

const debugSections = [variablesSection, watchSection, callStackSection, breakpointsSection];

export function App(): JSX.Element {
  return (
    <>
      <header class="top-bar">
        <h1>
          <img src={logo} alt="" width="16" height="16" />
          Stillpoint
        </h1>
        <LaunchBar />
        <DebugToolbar />
        <span class="spacer" />
        <CommandButton command={editorCommands.back} />
        <CommandButton command={editorCommands.forward} />
        <QuickInput />
        <IconButton icon="layout-sidebar-left" title="Toggle File Tree" onClick={() => togglePane('files')} />
        <IconButton icon="layout-panel" title="Toggle Bottom Panel" onClick={() => togglePane('bottom')} />
        <IconButton icon="layout-sidebar-right" title="Toggle Debug Panels" onClick={() => togglePane('debug')} />
      </header>
      <main class="columns">
        <Pane name="files">
          <SideViews
            views={[
              { title: 'Files', icon: 'files', Body: FileTree },
              { title: 'Search', icon: 'search', Body: SearchView },
            ]}
          />
        </Pane>
        <div class="middle">
          <EditorPane />
          <Pane name="bottom">
            <PanelTabs
              panels={[consolePanel, terminalPanel, disassemblyPanel, memoryPanel, modulesPanel, sourcesPanel]}
            />
          </Pane>
        </div>
        <Pane name="debug">
          <Sections sections={debugSections} />
        </Pane>
      </main>
      <StatusBar />
      <Announcer />
      <ValueHover />
      <NoticeList />
      <Menu />
      <Dialog />
    </>
  );
}
