import type { JSX } from 'preact';
import type { Tab } from '../editor/tabs.ts';

/** What a tab shows for a file that can't be opened as text. */
export function OtherFile({ tab }: { tab: Tab }): JSX.Element {
  return (
    <div class="cover welcome">
      <p role="alert">{tab.problem?.message}</p>
    </div>
  );
}
