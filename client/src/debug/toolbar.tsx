import './debug.css';
import type { JSX } from 'preact';
import { activeTab } from '../editor/tabs.ts';
import { CommandButton, commandTip, Icon } from '../shell/button.tsx';
import { isEnabled, runCommand } from '../shell/commands.ts';
import { languageOf } from '../shell/workspace.ts';
import { debugCommands } from './commands.ts';
import { activeSession } from './sessions.ts';
import { shownStop } from './stop.ts';

const { start, pause, stepOver, stepInto, stepOut, restart, stop } = debugCommands;

const reasons: Record<string, string> = { step: 'Paused after a step', pause: 'Paused', entry: 'Paused on entry' };

function Status(): JSX.Element {
  const session = activeSession.value?.session;
  const reason = shownStop.value?.snapshot.reason;
  const tab = activeTab.value;
  const state = reason ? (reason === 'exception' ? 'exception' : 'paused') : session?.phase;
  const text = reason
    ? (reasons[reason] ?? `Paused on ${reason}`)
    : { starting: 'Starting…', stopping: 'Stopping…', running: 'Running' }[state as string];
  return (
    <div class="debug-status" role="status" aria-label="Session">
      <span class="target">
        {session?.name ?? (tab && !tab.detached && languageOf(tab.path)?.debuggable ? tab.name : '')}
      </span>
      {text && (
        <span class="pill" data-state={state}>
          {(state === 'starting' || state === 'stopping') && <Icon name="loading" spin />}
          {text}
        </span>
      )}
    </div>
  );
}

export function DebugToolbar(): JSX.Element {
  return (
    <>
      <div class="debug-toolbar" role="toolbar" aria-label="Debug">
        <button
          type="button"
          class="text-button primary"
          title={commandTip(start)}
          disabled={!isEnabled(start)}
          onClick={() => runCommand(start)}
        >
          <Icon name="play" />
          Start
        </button>
        {[debugCommands.continue, pause, stepOver, stepInto, stepOut, restart, stop].map((command) => (
          <CommandButton key={command.title} command={command} />
        ))}
      </div>
      <Status />
    </>
  );
}
