import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '#shared/errors.ts';
import { channels, composing, type Draft, draft, exchanges, onlyChannel, sendOwn } from './store.ts';

function change(changes: Partial<Draft>): void {
  draft.value = { ...draft.peek(), ...changes };
}

function parsed(params: string): unknown {
  try {
    return params.trim() === '' ? undefined : JSON.parse(params);
  } catch (error) {
    throw new Error(`The parameters are not JSON. ${messageOf(error)}`);
  }
}

export function RequestForm(): JSX.Element {
  const [problem, setProblem] = useState('');
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);
  const { method, params, notification } = draft.value;
  const live = channels.value.filter(({ ended }) => !ended);
  const channel = live.find(({ id }) => id === (draft.value.channel ?? onlyChannel.value)) ?? live.at(-1);
  const lsp = channel?.protocol === 'lsp';
  const sent = exchanges
    .peek()
    .filter(({ first, kind }) => first.channel === channel?.id && first.direction === 'to' && kind !== 'response');
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    try {
      if (!channel) throw new Error('No language server or debug adapter is running.');
      await sendOwn({
        channel: channel.id,
        method: method.trim(),
        params: parsed(params),
        notification: lsp && notification,
      });
    } catch (error) {
      setProblem(messageOf(error));
    }
  };
  return (
    <form class="request-form" aria-label="Your Request" onSubmit={submit}>
      <div>
        <select
          class="field"
          aria-label="Send To"
          value={channel?.id}
          onChange={(event) => change({ channel: Number(event.currentTarget.value) })}
        >
          {live.map(({ id, name, detail }) => (
            <option key={id} value={id}>{`${name} (${detail})`}</option>
          ))}
        </select>
        <input
          ref={field}
          class="field"
          required
          aria-label="Method"
          placeholder={lsp ? 'Method' : 'Command'}
          list="sent-methods"
          spellcheck={false}
          value={method}
          onInput={(event) => change({ method: event.currentTarget.value })}
        />
        <datalist id="sent-methods">
          {[...new Set(sent.map(({ name }) => name))].map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
      </div>
      <textarea
        class="field"
        aria-label="Parameters"
        placeholder="Parameters, as JSON"
        spellcheck={false}
        value={params}
        onInput={(event) => change({ params: event.currentTarget.value })}
        onKeyDown={(event) =>
          event.key === 'Enter' && (event.ctrlKey || event.metaKey) && event.currentTarget.form?.requestSubmit()
        }
      />
      {problem && <p role="alert">{problem}</p>}
      <div>
        <button type="submit" class="text-button primary">
          Send
        </button>
        <button
          type="button"
          class="text-button"
          onClick={() => {
            composing.value = false;
          }}
        >
          Cancel
        </button>
        {lsp && (
          <label>
            <input
              type="checkbox"
              checked={notification}
              onChange={(event) => change({ notification: event.currentTarget.checked })}
            />
            Notification
          </label>
        )}
      </div>
    </form>
  );
}
