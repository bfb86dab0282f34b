import { CancellationTokenSource } from 'vscode';
import { WorkspaceSymbolRequest } from 'vscode-languageclient/browser.js';
import { openFile } from '../../editor/tabs.ts';
import { iconOf } from '../../outline/symbols.ts';
import type { QuickItem } from '../../search/quick.ts';
import { pathOfUri, relativePath } from '../../shell/workspace.ts';
import type { RunningServer } from '../running.ts';
import { positionOf } from './places.ts';

export async function findSymbols(
  { client }: RunningServer,
  query: string,
  outdated: AbortSignal,
): Promise<QuickItem[]> {
  const [provider] = client.getFeature(WorkspaceSymbolRequest.method).getProviders() ?? [];
  if (!provider || outdated.aborted) return [];
  const source = new CancellationTokenSource();
  outdated.addEventListener('abort', () => source.cancel());
  const symbols = (await provider.provideWorkspaceSymbols(query, source.token)) ?? [];
  return symbols
    .filter(({ location }) => location.uri.scheme === 'file')
    .map((symbol) => {
      const { name, kind, containerName, location } = symbol;
      const path = pathOfUri(location.uri);
      // A server may leave the range out until the symbol is chosen.
      const place = location.range && positionOf(location.range.start);
      const run = async (): Promise<void> => {
        const resolved = place
          ? undefined
          : await provider.resolveWorkspaceSymbol?.(symbol, new CancellationTokenSource().token);
        await openFile(path, {
          ...(resolved?.location.range ? positionOf(resolved.location.range.start) : place),
          focus: true,
        });
      };
      const detail = [containerName, relativePath(path)].filter(Boolean).join(' · ');
      return { key: `${path}\0${place?.line}\0${name}`, label: name, detail, icon: iconOf(kind), run };
    });
}
