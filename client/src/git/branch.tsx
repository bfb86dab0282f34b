import type { JSX } from 'preact';

export function Branch(): JSX.Element | null {
  return null;
}
