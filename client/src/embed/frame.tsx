// The compact debugger that recorded and live embeds share. Its panels are the IDE's, and read the same stores.
import './frame.css';
import type { ComponentChildren, JSX } from 'preact';
import type { EmbedPanel } from '#shared/embed/options.ts';
import { Announcer } from '../debug/announcer.tsx';
import { type ConsolePrompt, DebugConsole } from '../debug/console/console.tsx';
import { ValueHover } from '../debug/values/hover.tsx';
import { stepCommands } from '../history/steps.ts';
import { Timeline } from '../history/timeline.tsx';
import type { Command } from '../shell/commands.ts';
import { Menu } from '../shell/menu.tsx';
import { NoticeList } from '../shell/notice-list.tsx';
import { StopPanels } from './stop-panels.tsx';
import { type Tab, Tabs } from './tabs.tsx';

interface Props {
  /** Buttons, with an `hr` between groups. */
  toolbar: ComponentChildren;
  /** At the toolbar's far end. */
  status?: ComponentChildren;
  files: Tab[];
  shownFile: string | undefined;
  onFile(key: string): void;
  panels: EmbedPanel[];
  /** The buttons before the timeline. */
  timelineCommands?: Command[];
  prompt?: ConsolePrompt | undefined;
  /** Above the code. */
  banner?: ComponentChildren;
  /** The code. */
  children: ComponentChildren;
}

export function Frame(props: Props): JSX.Element {
  const { toolbar, status, files, shownFile, onFile, panels, prompt, banner, children } = props;
  const { timelineCommands = [stepCommands.stepBack, stepCommands.stepForward] } = props;
  return (
    <main class="embed">
      <h1 class="unseen">Stillpoint debugger</h1>
      <div class="embed-bar">
        <div class="debug-toolbar" role="toolbar" aria-label="Debug">
          {toolbar}
        </div>
        {status}
      </div>
      <div class="embed-body">
        <section class="section embed-code" aria-label="Code">
          <header>
            {files.length > 0 && <Tabs label="Files" tabs={files} chosen={shownFile} onChoose={onFile} />}
          </header>
          {banner}
          {children}
        </section>
        <StopPanels panels={panels} />
        {panels.includes('output') && (
          <section class="section embed-output" aria-label="Debug Console">
            <header>
              <h2 class="section-title">Output</h2>
            </header>
            <DebugConsole Prompt={prompt} />
          </section>
        )}
      </div>
      {panels.includes('timeline') && <Timeline commands={timelineCommands} />}
      <ValueHover />
      <Menu />
      <NoticeList />
      <Announcer />
    </main>
  );
}
