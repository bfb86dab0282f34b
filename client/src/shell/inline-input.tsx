import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

interface Props {
  label: string;
  value: string;
  /** How many characters are selected at first, if not all. */
  selected?: number | undefined;
  /** Called once, with the text on Enter and without it on Escape or when the focus leaves. */
  onDone(text?: string): void;
}

/** Edits a piece of a row in place. */
export function InlineInput({ label, value, selected = value.length, onDone }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const done = useRef(false);
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.setSelectionRange(0, selected);
  }, []);
  const finish = (text?: string): void => {
    if (done.current) return;
    done.current = true;
    onDone(text);
  };
  return (
    <input
      ref={input}
      class="inline-input"
      aria-label={label}
      defaultValue={value}
      spellcheck={false}
      onBlur={() => finish()}
      onClick={(event) => event.stopPropagation()}
      onDblClick={(event) => event.stopPropagation()}
      onKeyDown={(event) => {
        event.stopPropagation();
        if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
        const tree = event.currentTarget.closest<HTMLElement>('[role=tree]');
        finish(event.key === 'Enter' ? event.currentTarget.value : undefined);
        tree?.focus();
      }}
    />
  );
}
