import '@vscode/codicons/dist/codicon.css';
import './shell/tokens.css';
import './shell/shell.css';
import './shell/controls.css';
import { render } from 'preact';
import { messageOf } from '#shared/errors.ts';
import { debugCommands } from './debug/commands.ts';
import { connectDebugger } from './debug/connect.ts';
import { editorCommands } from './editor/commands.ts';
import { restoreTabs } from './editor/restore.ts';
import { App } from './shell/app.tsx';
import { bindKeys } from './shell/keys.ts';
import { loadWorkspace } from './shell/workspace.ts';

async function main(host: HTMLElement): Promise<void> {
  // The gateway has traded the token for a cookie, so it can leave the address bar and the history.
  const address = new URL(location.href);
  address.searchParams.delete('token');
  history.replaceState(null, '', address);

  bindKeys([...Object.values(debugCommands), ...Object.values(editorCommands)]);
  try {
    await loadWorkspace();
  } catch (error) {
    host.textContent = messageOf(error);
    return;
  }
  const askedForLine = await restoreTabs(address);
  connectDebugger({ revealStop: !askedForLine });
  render(<App />, host);
}

void main(document.getElementById('app') ?? document.body);
