import type { Dap } from '#shared/debug/dap.ts';
import { type OpenOptions, openFile, openTab } from '../editor/tabs.ts';
import { baseName } from '../shell/workspace.ts';
import { adapterOf } from './socket.ts';

export function sourceName(source: Dap.Source | undefined): string {
  return source?.name ?? baseName(source?.path ?? '');
}

/** The path of the tab that shows a source. A reference has meaning only within its session. */
export function tabPathOf(sessionId: number, source: Dap.Source | undefined): string | undefined {
  return source?.sourceReference
    ? `adapter:${sessionId}:${source.sourceReference}/${sourceName(source)}`
    : source?.path;
}

export function openSource(sessionId: number, source: Dap.Source | undefined, options: OpenOptions): void {
  const path = tabPathOf(sessionId, source);
  const sourceReference = source?.sourceReference;
  if (!path) return;
  if (!sourceReference) return void openFile(path, options);
  void openTab(path, options, async () => {
    const { content } = await adapterOf(sessionId)('source', { source, sourceReference });
    return {
      path,
      name: sourceName(source),
      text: content,
      detached: true,
      readOnly: 'This source comes from the debugger, not from a file.',
    };
  });
}

export function revealFrame(sessionId: number, { source, line, column }: Dap.StackFrame): void {
  openSource(sessionId, source, { line, column });
}
