import type { JSX } from 'preact';
import { openFile } from '../../editor/tabs.ts';
import { openInHistory } from '../../history/sources.ts';
import { history, recording } from '../../history/store.ts';
import { viewing } from '../../sharing/role.ts';
import { absolutePath, relativePath } from '../../shell/workspace.ts';
import { placesIn } from './links.ts';

/** Text in which each mention of a line of the workspace opens it. */
export function LinkedText({ text }: { text: string }): JSX.Element {
  const inside = (path: string): boolean =>
    viewing || recording.peek()
      ? history.peek().past.sources.some(({ key }) => key === (recording.peek() ? path : absolutePath(path)))
      : !path.includes('..') && relativePath(absolutePath(path)) !== absolutePath(path);
  // A recording's lines are those of its own sources.
  const open: typeof openFile = async (path, options = {}) =>
    recording.peek() ? openInHistory(0, { path }, options) : openFile(path, options);
  const places = text.includes(':') || text.includes('File "') ? placesIn(text).filter(({ path }) => inside(path)) : [];
  return (
    <>
      {places.map(({ start, end, path, line, column }, index) => (
        <>
          {text.slice(places[index - 1]?.end ?? 0, start)}
          <button type="button" class="place-link" onClick={() => open(path, { line, column, focus: true })}>
            {text.slice(start, end)}
          </button>
        </>
      ))}
      {text.slice(places.at(-1)?.end ?? 0)}
    </>
  );
}
