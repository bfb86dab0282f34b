import './text.css';
import type { JSX } from 'preact';
import { showTab, type Tab } from '../editor/tabs.ts';
import { Icon } from '../shell/button.tsx';
import { attempt } from '../shell/commands.ts';
import { compareWithDisk, compareWithDraft, type Way, waysWithDisk, waysWithDraft } from './conflicts.ts';
import { saveAs, saveText } from './saving.ts';
import { textAt, waiting } from './store.ts';

function Banner({ path, message, ways }: { path: string; message: string; ways: Way[] }): JSX.Element {
  const choose = async ({ run }: Way, button: HTMLElement): Promise<void> => {
    await run();
    // The button goes with the banner, and the focus must not go with it.
    if (document.activeElement === button || document.activeElement === document.body) showTab(path, { focus: true });
  };
  return (
    <div class="banner text-banner">
      <Icon name="warning" />
      <span role="alert">{message}</span>
      <div>
        {ways.map((way) => (
          <button
            key={way.title}
            type="button"
            class="text-button"
            onClick={({ currentTarget }) => attempt(() => choose(way, currentTarget))}
          >
            {way.title}
          </button>
        ))}
      </div>
    </div>
  );
}

/** Above the editor: what has happened to the file on disk, and the ways to settle it. */
export function TextBanner({ tab: { path, name } }: { tab: Tab }): JSX.Element | null {
  const text = textAt(path);
  if (!text) return null;
  const { missing } = text.base.value;
  const other = waiting.value.find((keeper) => keeper.unsaved.path === path);
  const copy = { title: 'Save As…', run: () => saveAs(text) };
  if (text.theirs.value) {
    const ways = [{ title: 'Compare', run: () => compareWithDisk(text) }, ...waysWithDisk(text)];
    return <Banner path={path} message={`${name} has changed on disk, and you have unsaved edits.`} ways={ways} />;
  }
  if (other) {
    const ways = [{ title: 'Compare', run: () => compareWithDraft(text, other) }, ...waysWithDraft(text, other)];
    return <Banner path={path} message={`Another page left other unsaved edits to ${name}.`} ways={ways} />;
  }
  if (missing?.code === 'not-found') {
    const ways = [{ title: 'Save It Again', run: () => saveText(text) }, copy];
    return <Banner path={path} message={`${name} has been deleted from disk. Its text is still here.`} ways={ways} />;
  }
  if (!missing) return null;
  return <Banner path={path} message={`${missing.message} This is the text that the editor had.`} ways={[copy]} />;
}
