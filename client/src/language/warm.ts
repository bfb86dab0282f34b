import type { ServerPlace } from '#shared/language.ts';
import { schemaFor } from '../settings/store.ts';
import { api } from '../shell/api.ts';
import { openSocket } from '../shell/socket.ts';
import { languageOf } from '../shell/workspace.ts';
import { pageId } from './page-id.ts';
import { slots } from './status.ts';

/** Has a file's servers start while Monaco loads. It takes a lease and gives it back, which leaves the process warm. */
export async function warmServers(path: string): Promise<void> {
  if (!languageOf(path) || schemaFor(path)) return;
  const places = await api<ServerPlace[]>('language/servers', { path });
  // The editor was quicker, and its lease must not be taken from it.
  if (slots.peek().length > 0) return;
  for (const { id, folder } of places) {
    const route = `lsp/${encodeURIComponent(id)}?${new URLSearchParams({ folder, page: pageId })}`;
    const socket = openSocket(route, { onOpen: () => socket.close(), onMessage() {} });
  }
}
