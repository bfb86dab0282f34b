import type { Dap } from '#shared/debug/dap.ts';
import { activeSession } from '../sessions.ts';
import { adapterOf } from '../socket.ts';
import { shownStop } from '../stop.ts';
import { type Suggestion, suggestionsFrom } from './suggestions.ts';

/** Asks the adapter what may follow the text before the caret. Gives none where it can't tell. */
export async function suggest(text: string, caret: number): Promise<Suggestion[]> {
  const session = activeSession.peek()?.session;
  if (!session?.capabilities.supportsCompletionsRequest) return [];
  const stop = shownStop.peek();
  // Adapters differ on lines after the first, so they are asked about the caret's line alone.
  const lineStart = text.lastIndexOf('\n', caret - 1) + 1;
  const line = text.slice(lineStart, caret);
  const args: Dap.CompletionsArguments = {
    text: line,
    column: line.length + 1,
    frameId: stop?.current ? stop.frame?.id : undefined,
  };
  const { targets = [] } = (await adapterOf(session.id)('completions', args).catch(() => undefined)) ?? {};
  return suggestionsFrom(line, targets).map((one) => ({ ...one, start: one.start + lineStart }));
}
