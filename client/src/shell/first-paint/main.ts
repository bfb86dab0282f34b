// Shows the file before anything has been fetched. A gateway puts this script into its owner's page, after the answers.
import '../tokens.css';
import '../shell.css';
import '../../editor/editor.css';
import '../../history/history.css';
import type { WorkspaceInfo } from '#shared/files/api.ts';
import type { FileContent } from '#shared/files/content.ts';
import { FIRST_ANSWERS, type FirstAnswer } from '#shared/first-answers.ts';
import type { StoredLayout } from '#shared/layout.ts';
import type { SettingsReport } from '#shared/settings.ts';
import { excerptOf, lineHeightOf, type Place, scrollToPlace } from '../../editor/excerpt.ts';
import { element, frameAround, stored } from './frame.ts';
import { keepInput } from './handover.ts';

const answers: FirstAnswer[] = JSON.parse(document.getElementById(FIRST_ANSWERS)?.textContent ?? '[]');

function answer<T>(route: string): T | undefined {
  return answers.find((one) => one.route === route)?.body as T | undefined;
}

/** Where `restoreTabs` will show the file. Nothing, if it won't be alone in the editor's pane. */
function placeOf(path: string): Place | undefined {
  type Kept = { layout?: StoredLayout };
  const own = stored<Kept>('sessionStorage', `layout.${answer<WorkspaceInfo>('workspace')?.id}`);
  const [group, ...others] = (own?.layout ?? answer<Kept>('layout')?.layout)?.groups ?? [];
  const query = new URLSearchParams(location.search);
  if (others.length > 0 || (!query.has('file') && group?.active !== path)) return undefined;
  const { line = 1, top = 1 } = group?.tabs.find((tab) => tab.path === path) ?? {};
  const wanted = Number(query.get('line'));
  const asked = Number.isInteger(wanted) && wanted > 0;
  return { line: asked ? wanted : line, top, asked };
}

function paint(host: HTMLElement, file: FileContent, place: Place, fontSize: number): void {
  const { first, text, numbers, numbersWidth } = excerptOf(file.text, place);
  const height = lineHeightOf(fontSize);
  const gutter = element('pre', 'preview-numbers', numbers);
  gutter.ariaHidden = 'true';
  gutter.style.width = numbersWidth;
  const lines = element('pre', '', text);
  const box = element('div', 'cover plain-text', gutter, lines);
  Object.assign(box.style, { fontSize: `${fontSize}px`, lineHeight: `${height}px` });
  host.append(...frameAround(file.path.split(/[\\/]/).at(-1) ?? '', box));
  scrollToPlace(box, first, height, place);
  keepInput(lines);
}

const host = document.getElementById('app');
const file = answer<FileContent>('file');
const settings = answer<SettingsReport>('settings');
// A read-only file has a banner, which would push the text down.
const place = file && !file.readOnly && placeOf(file.path);
if (host && settings && place) paint(host, file, place, settings.values['editor.fontSize']);
