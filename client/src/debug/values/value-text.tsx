import type { JSX } from 'preact';

function kindOf(value: string): string {
  if (/^[a-z]?["'`]/.test(value)) return 'string';
  if (/^(-?\d[\w.+-]*|-?Infinity|NaN|true|false|True|False)$/.test(value)) return 'number';
  return /^(null|undefined|None|nil|nullptr)$/.test(value) ? 'empty' : '';
}

/** A value on one line, coloured by what it looks like. */
export function ValueText({
  value,
  failed,
  onDblClick,
}: {
  value: string;
  failed?: boolean | undefined;
  onDblClick?: (() => void) | undefined;
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: its row takes F2 for the same action
    <span class={`value ${failed ? 'error' : kindOf(value)}`} onDblClick={onDblClick}>
      {value.replace(/\r?\n\s*/g, ' ')}
    </span>
  );
}
