import { effect } from '@preact/signals';
import { fileOpeners } from '../../editor/tabs.ts';
import { attempt, registerCommands } from '../../shell/commands.ts';
import { recording, shownMoment } from '../store.ts';
import { isRecordingFile, loadFiles, recordingCommands } from './commands.ts';
import { kept, keptStop } from './kept.ts';

/** The file tree takes its own drops, as uploads. Anywhere else, a dropped file is taken for a recording. */
function takeDrops(): void {
  const isOurs = (event: DragEvent): boolean =>
    !event.defaultPrevented && (event.dataTransfer?.types.includes('Files') ?? false);
  addEventListener('dragover', (event) => isOurs(event) && event.preventDefault());
  const onDrop = (event: DragEvent, file: File | undefined): void => {
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    void attempt(async () => (await loadFiles()).openUpload(file));
  };
  addEventListener('drop', (event) => isOurs(event) && onDrop(event, event.dataTransfer?.files[0]));
  // The editor would insert the file's name.
  addEventListener(
    'drop',
    (event) => {
      const inEditor = event.target instanceof Element && event.target.closest('.monaco-editor');
      if (inEditor)
        onDrop(
          event,
          [...(event.dataTransfer?.files ?? [])].find(({ name }) => isRecordingFile(name)),
        );
    },
    { capture: true },
  );
}

/** Call it before the tabs are restored, and the result after: that opens what the address names or a reload lost. */
export function startRecordings(address: URL): () => void {
  registerCommands('Recording', recordingCommands);
  const openPath = (path: string): Promise<void> => attempt(async () => (await loadFiles()).openInWorkspace(path));
  fileOpeners.push((path) => (isRecordingFile(path) ? openPath(path) : undefined));
  takeDrops();

  const named = address.searchParams.get('file') ?? '';
  if (isRecordingFile(named)) {
    address.searchParams.delete('file');
    history.replaceState(null, '', address);
  }
  const [before, stop] = [kept.peek(), keptStop.peek()];
  effect(() => {
    if (recording.value) keptStop.value = shownMoment.value?.index ?? 1;
    else kept.value = {};
  });
  return () => {
    if (isRecordingFile(named)) void openPath(named);
    else if (before.name) void attempt(async () => (await loadFiles()).reopen(before, stop));
  };
}
