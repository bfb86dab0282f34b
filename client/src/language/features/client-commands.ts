// Commands that servers put in lenses and completions, and expect the editor to have.

import { getService, ICommandService } from '@codingame/monaco-vscode-api';
import * as monaco from 'monaco-editor';
import type { Location, LocationLink, Position, StaticFeature } from 'vscode-languageclient/browser.js';
import { openFile } from '../../editor/tabs.ts';
import { pathOfUri } from '../../shell/workspace.ts';
import { rangeOf } from '../ranges.ts';
import { positionOf } from './places.ts';

async function execute(id: string, ...args: unknown[]): Promise<unknown> {
  return (await getService(ICommandService)).executeCommand(id, ...args);
}

/** Monaco's command of this name takes its own types, and servers send LSP's. */
function showReferences(uri: string | monaco.Uri, position: Position, locations: Location[] = []): Promise<unknown> {
  if (typeof uri !== 'string') return execute('editor.action.peekLocations', uri, position, locations);
  const places = locations.map((one) => ({ uri: monaco.Uri.parse(one.uri), range: rangeOf(one.range) }));
  const at = new monaco.Position(position.line + 1, position.character + 1);
  return execute('editor.action.peekLocations', monaco.Uri.parse(uri), at, places, 'peek');
}

function goTo(place: Location | LocationLink): Promise<void> {
  const [uri, range] = 'uri' in place ? [place.uri, place.range] : [place.targetUri, place.targetSelectionRange];
  return openFile(pathOfUri(monaco.Uri.parse(uri)), { ...positionOf(range.start), focus: true });
}

const commands = {
  'editor.action.showReferences': showReferences,
  'rust-analyzer.showReferences': showReferences,
  'rust-analyzer.gotoLocation': goTo,
  'rust-analyzer.triggerParameterHints': () => execute('editor.action.triggerParameterHints'),
  'rust-analyzer.rename': () => execute('editor.action.rename'),
};

export function registerClientCommands(): void {
  for (const [id, run] of Object.entries(commands))
    monaco.editor.registerCommand(id, (_accessor, ...args) => Reflect.apply(run, undefined, args));
}

/** Says what the editor can do beyond the library's claims. */
export const ownCapabilities: StaticFeature = {
  fillClientCapabilities(capabilities) {
    const experimental = capabilities.experimental ?? {};
    // rust-analyzer offers only the lenses whose commands are listed.
    const listed = [
      ...(experimental.commands?.commands ?? []),
      ...Object.keys(commands),
      'editor.action.triggerParameterHints',
    ];
    capabilities.experimental = { ...experimental, commands: { commands: listed } };
  },
  initialize() {},
  getState: () => ({ kind: 'static' }),
  clear() {},
};
