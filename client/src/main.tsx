import '@vscode/codicons/dist/codicon.css';
import './shell/tokens.css';
import './shell/shell.css';
import './shell/controls.css';
import { render } from 'preact';
import { messageOf } from '#shared/errors.ts';
import { breakpointCommands } from './debug/breakpoints/list.tsx';
import { debugCommands } from './debug/commands.ts';
import { connectDebugger } from './debug/connect.ts';
import { clearConsole } from './debug/console/panel.tsx';
import { ideSurroundings } from './debug/ide-surroundings.ts';
import { stackCommands } from './debug/stack/commands.ts';
import { surroundPanels } from './debug/surroundings.ts';
import { toggleHex } from './debug/values/variables.tsx';
import { addWatch } from './debug/values/watch.tsx';
import { editorCommands } from './editor/commands.ts';
import { loadEditor } from './editor/load.ts';
import { restoreTabs } from './editor/restore.ts';
import { startFiles } from './files/start.ts';
import { historyCommands } from './history/commands.ts';
import { announceRecordings, recordCommands } from './history/record-commands.ts';
import { startRecordings } from './history/recordings/start.ts';
import { connectHistory } from './history/store.ts';
import { hosting } from './hosted/hosting.ts';
import { startHosted } from './hosted/start.ts';
import { protocolCommands } from './inspector/panel.ts';
import { startLanguages } from './language/start.ts';
import { followSettings } from './launch/choices.ts';
import { launchBarCommands } from './launch/launch-bar.tsx';
import { launchCommands } from './launch/start.ts';
import { startSymbols } from './outline/start.ts';
import { pictureCommands } from './pictures/places.tsx';
import { startSearch } from './search/start.ts';
import { startSettings } from './settings/start.ts';
import { viewing } from './sharing/role.ts';
import { startSharing } from './sharing/start.ts';
import { App } from './shell/app.tsx';
import { registerCommands } from './shell/commands.ts';
import { connectEvents } from './shell/events.ts';
import { dropFirstAnswers } from './shell/first-answers.ts';
import { SHELL_SHOWN } from './shell/first-paint/handover.ts';
import { bindKeys } from './shell/keys.ts';
import { viewCommands } from './shell/views.ts';
import { loadWorkspace } from './shell/workspace.ts';
import { connectTerminals, terminalCommands } from './terminal/panel.tsx';
import { startText } from './text/start.ts';
import { startTools } from './tools/start.ts';

/** All that a viewer has no part in. */
function startWorkspace(): void {
  connectEvents();
  connectTerminals();
  startText();
  startFiles();
  startSymbols();
  startLanguages();
  startTools();
  followSettings();
}

async function main(host: HTMLElement): Promise<void> {
  // The gateway has traded the token for a cookie, so it can leave the address bar and the history.
  const address = new URL(location.href);
  const byLink = address.searchParams.has('share');
  address.searchParams.delete('token');
  address.searchParams.delete('share');
  history.replaceState(null, '', address);

  surroundPanels(ideSurroundings);
  registerCommands('Launch', { ...launchCommands, ...launchBarCommands });
  registerCommands('Debug', {
    ...debugCommands,
    ...breakpointCommands,
    ...stackCommands,
    addWatch,
    clearConsole,
    toggleHex,
  });
  registerCommands('View', viewCommands);
  registerCommands('Editor', editorCommands);
  registerCommands('Terminal', terminalCommands);
  registerCommands('Protocol', protocolCommands);
  registerCommands('History', { ...historyCommands, ...recordCommands });
  announceRecordings();
  registerCommands('Pictures', pictureCommands);
  bindKeys();
  try {
    await Promise.all([loadWorkspace(), viewing || startSettings()]);
  } catch (error) {
    host.textContent = messageOf(error);
    if (hosting) host.append(Object.assign(document.createElement('a'), { href: hosting.hub, text: 'All Workspaces' }));
    return;
  }
  const openRecording = startRecordings(address);
  const askedForLine = await restoreTabs(address);
  dropFirstAnswers();
  // Parsing Monaco slows the shell, which can wait once the file shows. The editor's pane reports any failure.
  if (host.querySelector('.plain-text')) loadEditor().catch(() => {});
  connectDebugger({ revealStop: !askedForLine });
  connectHistory();
  startSharing(byLink);
  startSearch();
  if (hosting) startHosted(hosting);
  if (!viewing) startWorkspace();
  host.replaceChildren();
  render(<App />, host);
  dispatchEvent(new Event(SHELL_SHOWN));
  openRecording();
}

void main(document.getElementById('app') ?? document.body);
