import type { JSX } from 'preact';

export function RecordButton(): JSX.Element | null {
  return null;
}
