import type { JSX } from 'preact';
import { commandTip, Icon } from '../shell/button.tsx';
import { attempt, isEnabled } from '../shell/commands.ts';
import { launchCommands, start } from './start.ts';

export function LaunchBar(): JSX.Element {
  const idle = isEnabled(launchCommands.start);
  return (
    <button
      type="button"
      class={idle ? 'text-button primary' : 'text-button'}
      title={idle ? commandTip(launchCommands.start) : 'Start another session'}
      onClick={() => attempt(start)}
    >
      <Icon name="play" />
      Start
    </button>
  );
}
