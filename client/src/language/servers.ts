import type { Documents } from '../editor/monaco/documents.ts';
import { notify } from '../shell/notices.ts';
import { languageOf } from '../shell/workspace.ts';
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
  documents.onOpen(({ path, file }) => {
    const id = file && languageOf(path)?.server;
    if (id && !serverStates.peek()[id]) void supervise(id);
  });
}
