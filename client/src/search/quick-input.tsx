import type { JSX } from 'preact';

/** The button in the top bar that opens quick open, and the box itself. */
export function QuickInput(): JSX.Element | null {
  return null;
}
