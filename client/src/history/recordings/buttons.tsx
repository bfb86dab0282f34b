import type { JSX } from 'preact';
import { viewing } from '../../sharing/role.ts';
import { CommandButton } from '../../shell/button.tsx';
import { lazy } from '../../shell/lazy.tsx';
import { draft, recordingCommands } from './commands.ts';

const SaveDialog = lazy(async () => (await import('./save-dialog.tsx')).SaveDialog);

/** At the timeline's end. */
export function RecordingButtons(): JSX.Element | null {
  if (viewing) return null;
  return (
    <>
      <CommandButton command={recordingCommands.save} />
      <CommandButton command={recordingCommands.open} />
      {draft.value && <SaveDialog {...draft.value} />}
    </>
  );
}
