import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { openFile, type Tab, tabs } from '../editor/tabs.ts';
import { Icon } from '../shell/button.tsx';
import { attempt } from '../shell/commands.ts';
import { download } from './actions.ts';
import { sizeLabel, useFacts } from './facts.ts';
import { ImageView } from './image.tsx';

/** What a tab shows for a file that can't be opened as text. */
export function OtherFile({ tab }: { tab: Tab }): JSX.Element {
  const { path } = tab;
  const { facts, problem } = useFacts(path);
  // The file may have come back, or become text.
  useEffect(() => {
    if (facts && !facts.image && facts.path === path && tabs.peek().some((open) => open.path === path))
      void openFile(path, { background: true });
  }, [facts?.stamp]);

  if (facts?.image) {
    return (
      <div class="cover">
        <ImageView key={path} facts={facts} />
      </div>
    );
  }
  const gone = problem?.code === 'not-found' && tab.problem?.code === 'not-text';
  return (
    <div class="cover welcome other-file">
      {facts && <Icon name="file-binary" />}
      {(facts ?? problem) && <p role="alert">{gone ? problem.message : tab.problem?.message}</p>}
      {facts && (
        <>
          <p>
            {facts.kind} · {sizeLabel(facts.size)}
          </p>
          <button type="button" class="text-button" onClick={() => attempt(() => download(path))}>
            Download
          </button>
        </>
      )}
    </div>
  );
}
