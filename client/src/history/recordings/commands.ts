import { signal } from '@preact/signals';
import type { Recording } from '#shared/recording/format.ts';
import type { Command } from '../../shell/commands.ts';
import { lazyModule } from '../../shell/lazy.tsx';
import { history } from '../store.ts';

/** Here too, so that the page's first chunk needs nothing of the format. */
export const isRecordingFile = (name: string): boolean => /\.stillpoint$/i.test(name);

/** What the Save dialog shows. It is a copy, so a program that runs on adds nothing that the user hasn't seen. */
export const draft = signal<{ name: string; contents: Recording } | undefined>(undefined);

export const loadFiles = lazyModule(() => import('./files.ts'));

function chooseFile(): Promise<File | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: '.stillpoint' });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0]);
    input.click();
  });
}

export const recordingCommands = {
  save: {
    title: 'Save Recording…',
    icon: 'save',
    enabled: () => history.value.past.moments.length > 0,
    run: async () => (await loadFiles()).prepareDraft(),
  },
  open: {
    title: 'Open Recording…',
    icon: 'folder-opened',
    async run() {
      const file = await chooseFile();
      if (file) await (await loadFiles()).openUpload(file);
    },
  },
} satisfies Record<string, Command>;
