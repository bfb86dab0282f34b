import type { JSX } from 'preact';
import { openFile } from '../editor/tabs.ts';
import { iconOf } from '../outline/symbols.ts';
import { Icon, IconButton } from '../shell/button.tsx';
import type { Panel } from '../shell/panel-tabs.tsx';
import { Tree, type TreeRow } from '../shell/tree.tsx';
import { Twisty } from '../shell/twisty.tsx';
import { relativePath } from '../shell/workspace.ts';
import { branches, type Callable, type Direction, hierarchy, showCalls, toggleBranch } from './store.ts';

const titles = { incoming: 'Incoming Calls', outgoing: 'Outgoing Calls' };
const none = { incoming: 'Nothing calls it.', outgoing: 'It calls nothing.' };

function rowsOf(callables: Callable[], above: string, depth: number, direction: Direction): TreeRow[] {
  return callables.flatMap((callable, index) => {
    const key = `${above}/${index}`;
    const { name, kind, times, place } = callable;
    const { open = false, children, failure } = branches.value.get(key) ?? {};
    const toggle = (): Promise<void> => toggleBranch(key, callable);
    const row: TreeRow = {
      key,
      depth,
      open,
      toggle,
      activate: () => openFile(place.path, { ...place, focus: true }),
      keys: { ' ': () => openFile(place.path, place) },
      content: () => (
        <>
          <Twisty toggle={toggle} />
          <Icon name={iconOf(kind)} />
          <span class="label">{name}</span>
          <span class="detail">{`${relativePath(place.path)}:${place.line}${times > 1 ? ` · ${times} calls` : ''}`}</span>
        </>
      ),
    };
    if (!open) return [row];
    if (children?.length) return [row, ...rowsOf(children, key, depth + 1, direction)];
    const note = failure ?? (children ? none[direction] : 'Loading…');
    return [row, { key: `${key}/`, depth: depth + 1, content: () => <span class="detail">{note}</span> }];
  });
}

function Body(): JSX.Element {
  const { roots = [], direction = 'incoming' } = hierarchy.value ?? {};
  return <Tree label={titles[direction]} rows={rowsOf(roots, '', 0, direction)} />;
}

function Actions(): JSX.Element {
  const { roots = [], direction } = hierarchy.value ?? {};
  const close = (): void => {
    hierarchy.value = undefined;
  };
  return (
    <>
      {(['incoming', 'outgoing'] as const).map((way) => (
        <IconButton
          key={way}
          icon={`call-${way}`}
          title={titles[way]}
          pressed={way === direction}
          onClick={() => showCalls(roots, way)}
        />
      ))}
      <IconButton icon="close" title="Close Calls" onClick={close} />
    </>
  );
}

export const callsPanel: Panel = { title: 'Calls', Body, Actions, offered: () => hierarchy.value !== undefined };
