import * as monaco from 'monaco-editor';
import {
  type CallHierarchyItem,
  type CallHierarchyProvider,
  CancellationTokenSource,
  Position,
  type Range,
} from 'vscode';
import { Failure } from '#shared/errors.ts';
import { activePath, cursor } from '../../editor/tabs.ts';
import { type Callable, type Direction, showCalls } from '../../hierarchy/store.ts';
import { type Command, registerCommands, runCommand } from '../../shell/commands.ts';
import { notify } from '../../shell/notices.ts';
import { showPanel } from '../../shell/panel-tabs.tsx';
import { baseName, pathOfUri } from '../../shell/workspace.ts';
import { serversOf } from '../running.ts';
import { documentAt, positionOf } from './places.ts';

const { token } = new CancellationTokenSource();

/** `ranges` are the calls, which are written in `caller`. */
function callableOf(
  provider: CallHierarchyProvider,
  item: CallHierarchyItem,
  caller = item,
  ranges: Range[] = [],
): Callable {
  const [{ uri }, { start, end }] = ranges[0] ? [caller, ranges[0]] : [item, item.selectionRange];
  return {
    // The calls at a file's top level are named by its path.
    name: item.name === pathOfUri(item.uri) ? baseName(item.name) : item.name,
    kind: item.kind,
    times: ranges.length,
    place: { path: pathOfUri(uri), ...positionOf(start), end: positionOf(end) },
    async calls(direction) {
      if (direction === 'incoming') {
        const calls = await provider.provideCallHierarchyIncomingCalls(item, token);
        return calls?.map(({ from, fromRanges }) => callableOf(provider, from, from, fromRanges)) ?? [];
      }
      const calls = await provider.provideCallHierarchyOutgoingCalls(item, token);
      return calls?.map(({ to, fromRanges }) => callableOf(provider, to, item, fromRanges)) ?? [];
    },
  };
}

let asked = 0;

async function showAtCursor(direction: Direction): Promise<void> {
  const path = activePath.peek() ?? '';
  const document = documentAt(path);
  const [provider] = serversOf(path).flatMap(
    ({ client }) => (document && client.getFeature('textDocument/prepareCallHierarchy').getProvider(document)) ?? [],
  );
  if (!document || !provider)
    throw new Failure('unsupported', `No running language server offers a call hierarchy for ${baseName(path)}.`);
  const { line, column } = cursor.peek();
  const turn = ++asked;
  const items = [
    (await provider.prepareCallHierarchy(document, new Position(line - 1, column - 1), token)) ?? [],
  ].flat();
  if (turn !== asked) return;
  if (items.length === 0)
    return notify({ topic: 'calls', informs: true, message: "Put the cursor on a function's name to see its calls." });
  showCalls(
    items.map((item) => callableOf(provider, item)),
    direction,
  );
  showPanel('Calls');
  requestAnimationFrame(() => self.document.querySelector<HTMLElement>('[aria-label=Calls] [role=tree]')?.focus());
}

export function offerCallHierarchy(): void {
  const enabled = (): boolean => activePath.value !== undefined;
  const showCallHierarchy: Command = {
    title: 'Show Call Hierarchy',
    keys: ['Alt+Shift+H'],
    enabled,
    run: () => showAtCursor('incoming'),
  };
  const showOutgoingCalls: Command = { title: 'Show Outgoing Calls', enabled, run: () => showAtCursor('outgoing') };
  registerCommands('Code', { showCallHierarchy, showOutgoingCalls });
  monaco.editor.addEditorAction({
    id: 'stillpointActionCalls',
    label: showCallHierarchy.title,
    precondition: 'editorHasReferenceProvider && !inReferenceSearchEditor',
    contextMenuGroupId: 'navigation',
    contextMenuOrder: 2,
    run: () => runCommand(showCallHierarchy),
  });
}
