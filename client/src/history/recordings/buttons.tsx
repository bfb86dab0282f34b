import type { JSX } from 'preact';

/** At the timeline's end. */
export function RecordingButtons(): JSX.Element | null {
  return null;
}
