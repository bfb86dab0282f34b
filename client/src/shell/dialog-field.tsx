import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

export interface Field {
  name: string;
  label: string;
  value?: string | undefined;
  placeholder?: string | undefined;
  focused?: boolean;
  password?: boolean | undefined;
  /** Makes it a list to pick from. */
  options?: { label: string; value: string }[] | undefined;
}

/** A longer list scrolls, and gets a filter. */
const ROWS = 8;

function Pick({ name, label, value, focused, options = [] }: Field): JSX.Element {
  const [filter, setFilter] = useState('');
  const [picked, setPicked] = useState(value);
  const long = options.length > ROWS;
  const shown = options.filter((option) => option.label.toLowerCase().includes(filter.toLowerCase()));
  const found = shown.findIndex((option) => option.value === picked);
  // The first of a long list is arbitrary, such as some process, so Enter alone must not take it.
  const index = found < 0 && (filter || !long) ? 0 : found;
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLInputElement | HTMLSelectElement }): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setPicked((shown[index + step] ?? shown[index])?.value);
    else if (event.key === 'Enter') event.currentTarget.form?.requestSubmit();
    else return;
    event.preventDefault();
  };
  return (
    <label class={long ? 'long-pick' : undefined}>
      {label}
      {long && (
        <input
          placeholder="Filter"
          autofocus={focused}
          autocomplete="off"
          spellcheck={false}
          onInput={(event) => setFilter(event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
      )}
      <select
        name={name}
        aria-label={label}
        size={Math.max(2, Math.min(ROWS, options.length))}
        value={shown[index]?.value ?? ''}
        // An option may be the empty string, so only the lack of one is refused.
        required={!shown[index]}
        autofocus={focused && !long}
        onChange={(event) => setPicked(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      >
        {shown.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
    </label>
  );
}

export function DialogField(field: Field): JSX.Element {
  const { name, label, value, placeholder, focused, password, options } = field;
  if (options) return <Pick {...field} />;
  const common = { name, placeholder, defaultValue: value, autofocus: focused, autocomplete: 'off', spellcheck: false };
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: either branch is its control
    <label>
      {label}
      {password ? <input type="password" {...common} /> : <input {...common} />}
    </label>
  );
}
