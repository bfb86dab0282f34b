import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Failure } from '#shared/errors.ts';
import { positionOf, type Script } from '../sources/script.ts';
import { compare, type Position } from '../sources/source-map.ts';
import type { Target } from '../target/target.ts';
import { mapsTo } from './breakpoints.ts';

/** Where V8 can stop within a range of a source. It knows only of code that has been loaded. */
export async function breakpointLocations(
  { inspector, scripts, client: { first } }: Target,
  { source, line, column = first.column, endLine = line, endColumn }: Dap.BreakpointLocationsArguments,
): Promise<Dap.BreakpointLocationsResponse['body']> {
  if (!Number.isInteger(line) || line < first.line) throw new Failure('bad-request', 'The line must be a line number.');
  const from = { line: line - first.line, column: column - first.column };
  const to = { line: endLine - first.line, column: (endColumn ?? Number.POSITIVE_INFINITY) - first.column };

  const possible = async ({ id: scriptId }: Script, start: Position, end: Position): Promise<Position[]> => {
    const { locations } = await inspector.send('Debugger.getPossibleBreakpoints', {
      start: { scriptId, lineNumber: start.line, columnNumber: start.column },
      end: { scriptId, lineNumber: end.line, columnNumber: end.column },
    });
    return locations.map(positionOf);
  };
  const plain = (script: Script): Promise<Position[]> => possible(script, from, { line: to.line + 1, column: 0 });
  const mapped = async (script: Script, path: string): Promise<Position[]> => {
    const span = script.map?.generatedSpan(path, from.line, to.line);
    const found: Position[] = [];
    for (const position of span ? await possible(script, ...span) : []) {
      const place = (await script.isGenerated(position)) ? undefined : script.toOriginal(position);
      if (place?.original.path === path) found.push(place);
    }
    return found;
  };

  const home = scripts.homeOf(source);
  const lists =
    typeof home === 'string'
      ? scripts.all().map((it) => (mapsTo(it, home) ? mapped(it, home) : it.path === home ? plain(it) : []))
      : [home ? plain(home) : []];
  // V8 refuses for a script that it has collected, or that came from Node's snapshot.
  const found = (await Promise.allSettled(lists)).flatMap((list) => (list.status === 'fulfilled' ? list.value : []));
  const inRange = found.filter((it) => compare(from, it) <= 0 && compare(it, to) <= 0).sort(compare);
  return {
    breakpoints: inRange
      .filter((it, index) => index === 0 || compare(it, inRange[index - 1] ?? it) !== 0)
      .map((it) => ({ line: it.line + first.line, column: it.column + first.column })),
  };
}
