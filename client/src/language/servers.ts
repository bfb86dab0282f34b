import { effect, untracked } from '@preact/signals';
import type { Documents } from '../editor/monaco/documents.ts';
import { useLanguage } from '../editor/monaco/grammars.ts';
import { schemaFor } from '../settings/store.ts';
import { attempt } from '../shell/commands.ts';
import { notify } from '../shell/notices.ts';
import { languageOf, loadWorkspace, workspace } from '../shell/workspace.ts';
import { runClient } from './client.ts';
import { type ServerState, serverStates } from './status.ts';

/** A server that fails this often in a row is left alone until the user asks again. */
const MOST_FAILURES = 3;
/** A server that ran this long was working, so its count starts over. */
const HEALTHY_MS = 60_000;
const RETRY_MS = 1000;

function setState(id: string, state: ServerState): void {
  serverStates.value = { ...serverStates.peek(), [id]: state };
}

async function supervise(id: string): Promise<void> {
  for (let failures = 0; ; ) {
    setState(id, 'starting');
    const began = Date.now();
    const problem = await runClient(id, () => setState(id, 'ready'));
    // The gateway also closes the socket when the server's entry has changed or gone.
    await loadWorkspace().catch(() => {});
    if (!Object.hasOwn(workspace().servers, id)) {
      const { [id]: _, ...others } = serverStates.peek();
      serverStates.value = others;
      return;
    }
    if (Date.now() - began > HEALTHY_MS) failures = 0;
    if (problem && (++failures >= MOST_FAILURES || problem.code === 'tool-missing')) {
      setState(id, 'failed');
      return notify({ ...problem, topic: `server ${id}`, actions: [{ title: 'Try Again', run: () => supervise(id) }] });
    }
    setState(id, 'starting');
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS * Math.max(1, failures)));
  }
}

/** Starts each language's server when its first file opens, and again after a crash or a lost link. */
export function startLanguageServers(documents: Documents): void {
  documents.onOpen(({ path, file, model }) => {
    const schema = schemaFor(path);
    if (file && schema)
      void attempt(async () =>
        (await import('./settings-files.ts')).serveSettingsFile(model, schema, () => !file.object.isDirty()),
      );
    // A language or a server may be defined, or approved, after its file was opened.
    const stop = effect(() => {
      const language = languageOf(path);
      if (language && !schema) untracked(() => useLanguage(model, language));
      const id = file && language?.server;
      if (id && !serverStates.peek()[id]) untracked(() => void supervise(id));
    });
    model.onWillDispose(stop);
  });
}
