// Quick open's `@` and `#`.
import { signal, untracked } from '@preact/signals';
import { messageOf } from '#shared/errors.ts';
import { loadEditor } from '../editor/load.ts';
import { activeTab } from '../editor/tabs.ts';
import { type RunningServer, runningServers } from '../language/running.ts';
import { filterItems } from '../search/fuzzy.ts';
import type { Provider, QuickItem } from '../search/quick.ts';
import { outline, showSymbol, watchOutline, whyEmpty } from './store.ts';
import { iconOf } from './symbols.ts';

const SHOWN = 200;

function matching(items: QuickItem[], text: string): QuickItem[] {
  return filterItems(items, text).map(({ item, ...marks }) => ({ ...item, ...marks }));
}

export const fileSymbols: Provider = {
  placeholder: 'Go to a symbol in this file',
  enter: watchOutline,
  list(text) {
    const found = outline.value;
    const all = found?.symbols.map((symbol) => ({
      key: symbol.key,
      label: symbol.name,
      detail: symbol.parent?.name,
      icon: iconOf(symbol.kind),
      run: () => showSymbol(found, symbol, true),
    }));
    const items = matching(all ?? [], text);
    const message = items.length > 0 ? undefined : whyEmpty(found, activeTab.value?.name);
    return { items, message, busy: found?.state === 'loading' };
  },
};

interface Search {
  query: string;
  servers: RunningServer[];
  stop: AbortController;
  answers: QuickItem[][];
  failure?: string;
}

let search: Search | undefined;
const answered = signal(0);

/** Each server's answer shows as it comes, so that a slow one holds up no other. */
function begin(query: string, servers: RunningServer[]): Search {
  search?.stop.abort();
  const begun: Search = { query, servers, stop: new AbortController(), answers: [] };
  for (const server of servers)
    void loadEditor()
      .then(({ findSymbols }) => findSymbols(server, query, begun.stop.signal))
      .catch((error: unknown) => {
        begun.failure = `${server.name}: ${messageOf(error)}`;
        return [];
      })
      .then((items) => {
        begun.answers.push(items);
        if (search === begun) answered.value++;
      });
  return begun;
}

export const workspaceSymbols: Provider = {
  placeholder: 'Go to a symbol in the workspace',
  enter: () => () => {
    search?.stop.abort();
    search = undefined;
  },
  list(text) {
    const [query, servers] = [text.trim(), runningServers.value];
    void answered.value;
    if (servers.length === 0) return { items: [], message: 'Open a source file first, to start its language server.' };
    if (!query) return { items: [], message: 'Type the name of a symbol.' };
    if (search?.query !== query || search.servers !== servers) search = untracked(() => begin(query, servers));
    const all = [...new Map(search.answers.flat().map((item) => [item.key, item])).values()];
    // A server may understand a query, such as `net::connect`, that no name matches by its letters.
    const ranked = matching(all, query);
    const items = ranked.length > 0 ? ranked : all;
    const busy = items.length === 0 && search.answers.length < servers.length;
    const none = busy ? 'Searching…' : (search.failure ?? 'No symbol matches.');
    const cut = items.length > SHOWN ? `Only the best ${SHOWN} are listed.` : undefined;
    return { items: items.slice(0, SHOWN), busy, message: items.length > 0 ? cut : none };
  },
};
