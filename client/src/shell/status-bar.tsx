import type { JSX } from 'preact';
import { ProgressList } from '../debug/progress.tsx';
import { activeTab, cursor } from '../editor/tabs.ts';
import { Branch } from '../git/branch.tsx';
import { shutOut } from '../hosted/standing.ts';
import { ServerStatus } from '../language/status-items.tsx';
import { ProblemCount } from '../problems/panel.tsx';
import { setSetting } from '../settings/store.ts';
import { Activity } from '../sharing/bar.tsx';
import { viewing } from '../sharing/role.ts';
import { TextStatus } from '../text/status.tsx';
import { Icon, IconButton } from './button.tsx';
import { linkState } from './link.ts';
import { showMenu } from './menu.tsx';
import { type ThemeChoice, themeChoice } from './theme.ts';

const linkTexts = {
  connecting: 'Connecting…',
  connected: 'Connected',
  lost: 'Connection lost. Reconnecting…',
  ended: 'Sharing has ended.',
  refused: 'The gateway has a new token. Open the address that it printed, and this page will reconnect.',
};

const themes: [ThemeChoice, string][] = [
  ['system', 'Follow the System'],
  ['light', 'Light'],
  ['dark', 'Dark'],
];

function chooseTheme(event: MouseEvent): void {
  const choose = (choice: ThemeChoice) => async (): Promise<void> => {
    if (viewing) themeChoice.value = choice;
    else await setSetting('workbench.theme', choice);
  };
  showMenu(
    event.currentTarget as Element,
    themes.map(([choice, title]) => ({ title, checked: themeChoice.value === choice, run: choose(choice) })),
  );
}

function Position(): JSX.Element | null {
  const tab = activeTab.value;
  if (!tab || tab.problem) return null;
  return (
    <>
      <span>
        Ln {cursor.value.line}, Col {cursor.value.column}
      </span>
      {!viewing && <TextStatus tab={tab} />}
      {tab.language && <span>{tab.language}</span>}
    </>
  );
}

export function StatusBar(): JSX.Element {
  const link = linkState.value;
  return (
    <footer class="status-line" data-link={link}>
      <span role="status" aria-label="Connection">
        <Icon name={link === 'connected' ? 'plug' : 'debug-disconnect'} />
        {shutOut.value ? 'Disconnected' : linkTexts[link]}
      </span>
      {!viewing && (
        <>
          <Branch />
          <ProblemCount />
          <ServerStatus />
        </>
      )}
      <Activity />
      <ProgressList />
      <span class="spacer" />
      <Position />
      <IconButton icon="color-mode" title="Theme" onClick={chooseTheme} />
    </footer>
  );
}
