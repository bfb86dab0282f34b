import './record.css';
import type { JSX } from 'preact';
import { grouped } from '#shared/text/counts.ts';
import { commandTip, Icon } from '../shell/button.tsx';
import { isEnabled, runCommand } from '../shell/commands.ts';
import { showMenu } from '../shell/menu.tsx';
import { recordCommands, underWay } from './record-commands.ts';

/** Starts a recording, and while one lasts shows its progress and stops it. */
export function RecordButton(): JSX.Element {
  const { record, recordBreakpoints, stopRecording } = recordCommands;
  const progress = underWay.value?.recording;
  const command = progress ? stopRecording : record;
  const disabled = !isEnabled(command);
  const count = progress && `${grouped(progress.stops)} of at most ${grouped(progress.limit)} stops`;
  return (
    <div class="record" data-active={progress !== undefined}>
      <button
        type="button"
        class="text-button"
        aria-label={progress ? `${command.title} at ${count}` : command.title}
        title={`${commandTip(command)}\n${count ?? 'Step through your code and keep every stop'}`}
        disabled={disabled}
        onClick={() => runCommand(command)}
      >
        <span class="record-lamp" />
        <span class="record-label">{progress ? grouped(progress.stops) : 'Record'}</span>
      </button>
      <button
        type="button"
        class="text-button record-more"
        aria-label="What to Keep"
        aria-haspopup="menu"
        title="Record every line, or only breakpoints"
        disabled={!isEnabled(record)}
        onClick={({ currentTarget }) => showMenu(currentTarget, [record, recordBreakpoints])}
      >
        <Icon name="chevron-down" />
      </button>
      {progress && (
        <progress aria-label="Stops recorded" aria-valuetext={count} value={progress.stops} max={progress.limit} />
      )}
    </div>
  );
}
