import type { JSX, TargetedEvent } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { problemOf } from '#shared/errors.ts';
import { inHistory } from '../../history/store.ts';
import { Icon } from '../../shell/button.tsx';
import { embedded } from '../../shell/embedded.ts';
import { reportError } from '../../shell/notices.ts';
import { remembered } from '../../shell/remembered.ts';
import { showTerminal } from '../../terminal/panel.tsx';
import { activeSession, rootOf } from '../sessions.ts';
import { adapterOf } from '../socket.ts';
import { shownStop } from '../stop.ts';
import { suggest } from './completions.ts';
import type { Suggestion } from './suggestions.ts';

const HISTORY_LENGTH = 100;

const history = remembered<string[]>('tab', 'console.history', []);

function evaluate(sessionId: number, box: HTMLTextAreaElement): void {
  const expression = box.value;
  box.value = '';
  history.value = [...history.peek().filter((old) => old !== expression), expression].slice(-HISTORY_LENGTH);
  const stop = shownStop.peek();
  adapterOf(sessionId)('evaluate', {
    expression,
    context: 'repl',
    frameId: stop?.current ? stop.frame?.id : undefined,
  }).catch((error: unknown) => {
    const { code } = problemOf(error);
    if (code === 'disconnected') box.value ||= expression;
    // The adapter's own refusal is a line in the console.
    if (code !== 'request-failed') reportError(error);
  });
}

interface Offer {
  suggestions: Suggestion[];
  index: number;
  /** The user has moved in the list, so Enter takes the suggestion and doesn't run the text. */
  browsed?: boolean;
}

function SuggestionList({ offer, accept }: { offer: Offer; accept(suggestion: Suggestion): void }): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => list.current?.children[offer.index]?.scrollIntoView({ block: 'nearest' }));
  return (
    <div ref={list} id="suggestions" class="popover suggestions" role="listbox" aria-label="Completions">
      {offer.suggestions.map((suggestion, index) => (
        <div
          key={index}
          id={`suggestion-${index}`}
          role="option"
          tabIndex={-1}
          aria-selected={index === offer.index}
          onPointerDown={(event) => {
            event.preventDefault();
            accept(suggestion);
          }}
        >
          {suggestion.label}
          <span>{suggestion.kind}</span>
        </div>
      ))}
    </div>
  );
}

export function Prompt({ onSubmit }: { onSubmit(): void }): JSX.Element {
  const input = useRef<HTMLTextAreaElement>(null);
  /** How far back in the history the text is from, and what was being typed before. */
  const recall = useRef({ back: 0, draft: '' });
  /** Counts changes, so that suggestions for older text are dropped. */
  const turn = useRef(0);
  const [offer, setOffer] = useState<Offer>();
  const session = activeSession.value?.session;

  const withdraw = (): void => {
    turn.current++;
    setOffer(undefined);
  };
  const complete = async ({ value, selectionStart }: HTMLTextAreaElement): Promise<void> => {
    const mine = ++turn.current;
    const suggestions = await suggest(value, selectionStart);
    if (mine === turn.current) setOffer(suggestions.length > 0 ? { suggestions, index: 0 } : undefined);
  };
  const accept = ({ text, start, selected: [from, to] }: Suggestion): void => {
    input.current?.setRangeText(text, start, input.current.selectionEnd);
    input.current?.setSelectionRange(start + from, start + to);
    withdraw();
  };
  const onInput = ({ currentTarget: box }: TargetedEvent<HTMLTextAreaElement>): void => {
    const last = box.value[box.selectionStart - 1] ?? '';
    const triggers = session?.capabilities.completionTriggerCharacters ?? ['.'];
    if (/[\p{L}_$]/u.test(last) || (last.trim() && triggers.includes(last))) void complete(box);
    else withdraw();
  };

  /** Tells whether the list took the key. */
  const browse = ({ key }: KeyboardEvent, { suggestions, index, browsed }: Offer): boolean => {
    const step = { ArrowDown: 1, ArrowUp: suggestions.length - 1 }[key];
    const chosen = suggestions[index];
    if (step !== undefined) setOffer({ suggestions, index: (index + step) % suggestions.length, browsed: true });
    else if (chosen && (key === 'Tab' || (key === 'Enter' && browsed))) accept(chosen);
    else if (key === 'Escape') withdraw();
    else return false;
    return true;
  };

  /** Tells whether the prompt took the key. */
  const edit = (event: KeyboardEvent, box: HTMLTextAreaElement): boolean => {
    const { value, selectionStart } = box;
    const older = event.key === 'ArrowUp' && !value.slice(0, selectionStart).includes('\n');
    const newer = event.key === 'ArrowDown' && !value.slice(selectionStart).includes('\n');
    if (event.key === ' ' && event.ctrlKey) {
      void complete(box);
    } else if (event.key === 'Enter' && !event.shiftKey) {
      withdraw();
      if (!session || !value.trim()) return true;
      evaluate(session.id, box);
      recall.current.back = 0;
      onSubmit();
    } else if (older || newer) {
      const { back, draft } = recall.current;
      const next = Math.max(0, Math.min(history.peek().length, back + (older ? 1 : -1)));
      recall.current = { back: next, draft: back === 0 ? value : draft };
      box.value = next === 0 ? recall.current.draft : (history.peek().at(-next) ?? '');
      withdraw();
    } else {
      if (/^(Arrow|Home|End)/.test(event.key)) withdraw();
      return false;
    }
    return true;
  };

  return (
    <div class="prompt">
      <Icon name="chevron-right" />
      <textarea
        ref={input}
        aria-label="Evaluate an expression"
        aria-controls={offer && 'suggestions'}
        aria-activedescendant={offer && `suggestion-${offer.index}`}
        disabled={inHistory.value}
        placeholder={
          inHistory.value
            ? 'Nothing can be evaluated at a recorded stop'
            : session
              ? 'Evaluate an expression'
              : 'Start a program to evaluate expressions'
        }
        rows={1}
        spellcheck={false}
        onInput={onInput}
        onBlur={withdraw}
        onKeyDown={(event) => {
          if (!event.isComposing && ((offer && browse(event, offer)) || edit(event, event.currentTarget)))
            event.preventDefault();
        }}
      />
      <InputButton />
      {offer && <SuggestionList offer={offer} accept={accept} />}
    </div>
  );
}

/** The console evaluates; what the program reads is typed in its terminal. */
function InputButton(): JSX.Element | null {
  const known = activeSession.value;
  const terminalId =
    known && !known.showing ? (known.session.terminalId ?? rootOf(known.session).terminalId) : undefined;
  if (terminalId === undefined || embedded) return null;
  return (
    <button type="button" class="link" onClick={() => showTerminal(terminalId)}>
      Type input for the program
    </button>
  );
}
