import type { WithheldSettings } from '#shared/language.ts';
import { api } from '../shell/api.ts';
import { ask } from '../shell/dialog.tsx';
import { dismiss, notify } from '../shell/notices.ts';
import { folderLabel, labelOf, type Slot } from './status.ts';

async function review(settings: WithheldSettings[]): Promise<void> {
  const reply = await ask({
    title: 'Give these settings to language servers?',
    text: 'They come from the workspace, and can name programs that a server then runs with your rights. Allow them only if you trust the workspace. You are asked again if they change.',
    listings: settings.map(({ root, section, text }) => ({
      caption: `${JSON.stringify(section)} in ${folderLabel({ folder: root })}`,
      text,
    })),
    choices: ['Allow'],
  });
  if (reply) await api('language/approvals', {}, { digests: settings.map(({ digest }) => digest) });
}

/** A notice, since a dialog that opened by itself could be answered by a key meant for the editor. */
export function offerSettings(slot: Slot, settings: WithheldSettings[]): void {
  const topic = `settings of ${slot.id} ${slot.folder}`;
  const run = (): Promise<void> => review(settings);
  slot.update({ reviewSettings: settings.length > 0 ? run : undefined });
  if (settings.length === 0) dismiss(topic);
  else
    notify({
      topic,
      informs: true,
      message: `${labelOf(slot)} doesn't get this workspace's settings until you allow them: ${settings.map(({ section }) => section).join(', ')}.`,
      actions: [{ title: 'Review…', run }],
    });
}
