// What the program has loaded: its modules and its sources.
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Dap, Send } from '#shared/debug/dap.ts';
import { copyText } from '../shell/clipboard.ts';
import { FilterField } from '../shell/filter-field.tsx';
import type { Panel } from '../shell/panel-tabs.tsx';
import { Hint } from '../shell/sections.tsx';
import { Tree, type TreeRow } from '../shell/tree.tsx';
import { relativePath } from '../shell/workspace.ts';
import { changes } from './changes.ts';
import { useFetched } from './fetched.ts';
import { activeSession, offers } from './sessions.ts';
import { adapterOf } from './socket.ts';
import { sourceName } from './source-name.ts';
import { openSource } from './sources.ts';

interface Item extends Pick<TreeRow, 'activate' | 'menu'> {
  name: string;
  detail: string;
}

function listPanel(
  title: string,
  flag: keyof Dap.Capabilities,
  event: keyof typeof changes,
  list: (send: Send, sessionId: number) => Promise<Item[]>,
): Panel {
  const filter = signal('');
  const Body = (): JSX.Element => {
    const known = activeSession.value;
    const id = known?.session.id;
    // Not every adapter tells of each load, so each stop asks too.
    const answer = useFetched(
      `${id} ${known?.snapshot?.stop} ${changes[event].value}`,
      id === undefined ? undefined : () => list(adapterOf(id), id),
    );
    const wanted = filter.value.toLowerCase();
    const items = answer?.body?.filter(({ name, detail }) => `${name} ${detail}`.toLowerCase().includes(wanted));
    if (!items?.length)
      return (
        <Hint>
          {answer?.error ??
            (!items ? 'Loading…' : wanted ? 'Nothing matches the filter.' : 'Nothing has been loaded yet.')}
        </Hint>
      );
    const rows = items.map(
      ({ name, detail, ...actions }, index): TreeRow => ({
        key: `${index}`,
        depth: 0,
        attributes: { title: detail },
        ...actions,
        content: () => (
          <>
            <span class="label">{name}</span>
            <span class="detail">{detail}</span>
          </>
        ),
      }),
    );
    return <Tree flat label={title} rows={rows} />;
  };
  const Actions = (): JSX.Element => <FilterField of={title} text={filter} />;
  return { title, Body, Actions, offered: () => offers(flag) };
}

export const modulesPanel = listPanel('Modules', 'supportsModulesRequest', 'module', async (send) =>
  (await send('modules', {})).modules.map(({ name, path, version, symbolStatus, addressRange }) => ({
    name,
    detail: [path && relativePath(path), version, addressRange, symbolStatus].filter(Boolean).join('  ·  '),
    menu: () => [path !== undefined && { title: 'Copy Path', run: () => copyText(path) }],
  })),
);

export const sourcesPanel = listPanel(
  'Loaded Sources',
  'supportsLoadedSourcesRequest',
  'loadedSource',
  async (send, sessionId) => {
    const rank = ({ presentationHint, sourceReference }: Dap.Source): number =>
      Number(presentationHint === 'deemphasize') * 2 + Number(Boolean(sourceReference));
    const { sources } = await send('loadedSources', {});
    return sources
      .toSorted((a, b) => rank(a) - rank(b))
      .map((source) => ({
        name: sourceName(source),
        detail: source.sourceReference ? (source.origin ?? 'no file') : relativePath(source.path ?? ''),
        activate: () => openSource(sessionId, source, { focus: true }),
      }));
  },
);
