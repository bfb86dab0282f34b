import type { JSX } from 'preact';
import type { Panel } from '../shell/panel-tabs.tsx';

export const problemsPanel: Panel = { title: 'Problems', Body: () => null };

/** In the status bar. */
export function ProblemCount(): JSX.Element | null {
  return null;
}
