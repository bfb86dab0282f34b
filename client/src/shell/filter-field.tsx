import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';

interface Props {
  /** The name of what it filters. */
  of: string;
  /** Shows its syntax. */
  example?: string;
  text: Signal<string>;
}

/** Escape empties it, and Down or Enter moves on to the tree of that name. */
export function FilterField({ of, example, text }: Props): JSX.Element {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') text.value = '';
    if (event.isComposing || (event.key !== 'ArrowDown' && event.key !== 'Enter')) return;
    event.preventDefault();
    document.querySelector<HTMLElement>(`[role=tree][aria-label="${of}"]`)?.focus();
  };
  return (
    <input
      class="field"
      aria-label={`Filter ${of}`}
      placeholder={example ? `Filter: ${example}` : 'Filter'}
      spellcheck={false}
      value={text.value}
      onInput={({ currentTarget }) => {
        text.value = currentTarget.value;
      }}
      onKeyDown={onKeyDown}
    />
  );
}
