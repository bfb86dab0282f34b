import type { JSX } from 'preact';

/** Who is here, and the Share button. */
export function Sharing(): JSX.Element | null {
  return null;
}
