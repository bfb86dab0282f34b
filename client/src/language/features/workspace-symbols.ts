import { CancellationTokenSource } from 'vscode';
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
  const [provider] = client.getFeature('workspace/symbol').getProviders() ?? [];
  if (!provider || outdated.aborted) return [];
  const source = new CancellationTokenSource();
  outdated.addEventListener('abort', () => source.cancel());
  const symbols = (await provider.provideWorkspaceSymbols(query, source.token)) ?? [];
  return symbols
    .filter(({ location }) => location.uri.scheme === 'file')
    .map((symbol, index) => {
      const { name, kind, containerName, location } = symbol;
      const path = pathOfUri(location.uri);
      // A server may leave the range out until the symbol is chosen. The library then puts in an empty one.
      const placed = !('hasRange' in symbol) || symbol.hasRange;
      const run = async (): Promise<void> => {
        const resolved = placed
          ? undefined
          : await provider.resolveWorkspaceSymbol?.(symbol, new CancellationTokenSource().token);
        await openFile(path, { ...positionOf((resolved ?? symbol).location.range.start), focus: true });
      };
      const detail = [containerName, relativePath(path)].filter(Boolean).join(' · ');
      const where = placed ? location.range.start.line : `#${index}`;
      return { key: `${path}\0${where}\0${name}`, label: name, detail, icon: iconOf(kind), run };
    });
}
