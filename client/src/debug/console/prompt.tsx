import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { problemOf } from '#shared/errors.ts';
import { Icon } from '../../shell/button.tsx';
import { reportError } from '../../shell/notices.ts';
import { remembered } from '../../shell/remembered.ts';
import { activeSession } from '../sessions.ts';
import { adapterOf } from '../socket.ts';
import { shownStop } from '../stop.ts';

const HISTORY_LENGTH = 100;

const history = remembered<string[]>('tab', 'console.history', []);

function evaluate(sessionId: number, expression: string): void {
  history.value = [...history.peek().filter((old) => old !== expression), expression].slice(-HISTORY_LENGTH);
  const stop = shownStop.peek();
  adapterOf(sessionId)('evaluate', { expression, context: 'repl', frameId: stop?.current ? stop.frame?.id : undefined })
    // The adapter's own refusal is a line in the console.
    .catch((error: unknown) => problemOf(error).code === 'request-failed' || reportError(error));
}

export function Prompt({ onSubmit }: { onSubmit(): void }): JSX.Element {
  /** How far back in the history the text is from, and what was being typed before. */
  const recall = useRef({ back: 0, draft: '' });
  const sessionId = activeSession.value?.session.id;

  const onKeyDown = (event: KeyboardEvent): void => {
    const box = event.currentTarget as HTMLTextAreaElement;
    const { value, selectionStart } = box;
    if (event.isComposing) return;
    const older = event.key === 'ArrowUp' && !value.slice(0, selectionStart).includes('\n');
    const newer = event.key === 'ArrowDown' && !value.slice(selectionStart).includes('\n');
    if (event.key === 'Enter' && !event.shiftKey) {
      event.preventDefault();
      if (sessionId === undefined || !value.trim()) return;
      evaluate(sessionId, value);
      box.value = '';
      recall.current.back = 0;
      onSubmit();
    } else if (older || newer) {
      event.preventDefault();
      const { back, draft } = recall.current;
      const next = Math.max(0, Math.min(history.peek().length, back + (older ? 1 : -1)));
      recall.current = { back: next, draft: back === 0 ? value : draft };
      box.value = next === 0 ? recall.current.draft : (history.peek().at(-next) ?? '');
    }
  };

  return (
    <div class="prompt">
      <Icon name="chevron-right" />
      <textarea
        aria-label="Evaluate an expression"
        placeholder={sessionId === undefined ? 'Start a program to evaluate expressions' : 'Evaluate an expression'}
        rows={1}
        spellcheck={false}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
