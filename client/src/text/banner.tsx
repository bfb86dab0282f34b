import type { JSX } from 'preact';
import type { Tab } from '../editor/tabs.ts';

/** Above the editor: what has happened to the file on disk, and the ways to settle it. */
export function TextBanner(_props: { tab: Tab }): JSX.Element | null {
  return null;
}
