import { effect, untracked } from '@preact/signals';
import type { Documents } from '../editor/monaco/documents.ts';
import { useLanguage } from '../editor/monaco/grammars.ts';
import { schemaFor } from '../settings/store.ts';
import { attempt } from '../shell/commands.ts';
import { languageOf } from '../shell/workspace.ts';
import { narrowProviders } from './providers.ts';
import { routeFiles } from './routing.ts';

/** Starts each language's server when its first file opens, and again after a crash or a lost link. */
export function startLanguageServers(documents: Documents): void {
  narrowProviders();
  routeFiles();
  documents.onOpen(({ path, file, model }) => {
    const schema = schemaFor(path);
    if (file && schema)
      void attempt(async () =>
        (await import('./settings-files.ts')).serveSettingsFile(model, schema, () => !file.object.isDirty()),
      );
    // A language may be defined after its file was opened.
    const stop = effect(() => {
      const language = languageOf(path);
      if (language && !schema) untracked(() => useLanguage(model, language));
    });
    model.onWillDispose(stop);
  });
}
