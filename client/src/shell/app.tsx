import type { JSX } from 'preact';
import { Announcer } from '../debug/announcer.tsx';
import { DebugToolbar } from '../debug/toolbar.tsx';
import { ValueHover } from '../debug/values/hover.tsx';
import { editorCommands } from '../editor/commands.ts';
import { EditorPane } from '../editor/editor-pane.tsx';
import { RecordButton } from '../history/record.tsx';
import { HistoryStrip } from '../history/strip.tsx';
import { PreviewButton, Whereabouts } from '../hosted/bar.tsx';
import { hosting } from '../hosted/hosting.ts';
import { Interrupted } from '../hosted/interrupted.tsx';
import { interruption } from '../hosted/standing.ts';
import { LaunchBar } from '../launch/launch-bar.tsx';
import { BesideDiagram } from '../pictures/places.tsx';
import { QuickInput } from '../search/quick-input.tsx';
import { Sharing } from '../sharing/bar.tsx';
import { viewing } from '../sharing/role.ts';
import { installMissing } from '../tools/installs.ts';
import { CommandButton } from './button.tsx';
import { Dialog } from './dialog.tsx';
import logo from './logo.svg?inline';
import { Menu } from './menu.tsx';
import { NoticeList } from './notice-list.tsx';
import { PanelTabs } from './panel-tabs.tsx';
import { Pane } from './panes.tsx';
import { Sections } from './sections.tsx';
import { SideViews } from './side-views.tsx';
import { StatusBar } from './status-bar.tsx';
import { debugSections, paneCommands, panels, sideViews } from './views.ts';

export function App(): JSX.Element {
  return (
    <>
      <header class="top-bar">
        {hosting ? (
          <Whereabouts hosting={hosting} />
        ) : (
          <h1>
            <img src={logo} alt="" width="16" height="16" />
            Stillpoint
          </h1>
        )}
        {!viewing && <LaunchBar />}
        {!viewing && <RecordButton />}
        <DebugToolbar />
        <span class="spacer" />
        <CommandButton command={editorCommands.back} />
        <CommandButton command={editorCommands.forward} />
        <QuickInput />
        {hosting && !viewing && <PreviewButton />}
        <Sharing />
        {Object.values(paneCommands)
          .filter((command) => !viewing || command !== paneCommands.toggleSide)
          .map((command) => (
            <CommandButton key={command.title} command={command} />
          ))}
      </header>
      <main class="columns">
        {!viewing && (
          <Pane name="files">
            <SideViews views={sideViews} />
          </Pane>
        )}
        <div class="middle">
          <BesideDiagram>
            <EditorPane />
          </BesideDiagram>
          <HistoryStrip />
          <Pane name="bottom">
            <PanelTabs panels={panels} />
          </Pane>
        </div>
        <Pane name="debug">
          <Sections sections={debugSections} />
        </Pane>
      </main>
      <StatusBar />
      <Announcer />
      <ValueHover />
      <NoticeList install={installMissing} />
      <Menu />
      <Dialog />
      {hosting && interruption.value && <Interrupted hosting={hosting} why={interruption.value} />}
    </>
  );
}
