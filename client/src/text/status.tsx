import type { JSX } from 'preact';
import type { Tab } from '../editor/tabs.ts';

/** A file's indentation, encoding and line ends, in the status bar. */
export function TextStatus(_props: { tab: Tab }): JSX.Element | null {
  return null;
}
