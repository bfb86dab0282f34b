import { problemOf } from '#shared/errors.ts';
import type { Draft, DraftReply } from '#shared/text/drafts.ts';
import { editorText, lineEndTexts } from '#shared/text/lines.ts';
import { activePath, openFile, updateTab } from '../../editor/tabs.ts';
import { attempt } from '../../shell/commands.ts';
import { dismiss, notify } from '../../shell/notices.ts';
import { type Base, readFile, rememberFile } from '../content.ts';
import { stopWaiting, textAt, waiting } from '../store.ts';
import { allCopies, announcePage, copyOf, endedPages, livePages, removeCopy, thisPage } from './browser.ts';
import { Keeper, keepers, type Unsaved } from './keeper.ts';
import { keepLinked, send } from './socket.ts';

const TOPIC = 'drafts';

let claimed = false;
let markRestored = (): void => {};

/** Resolves when the drafts that were waiting for this page have their tabs. */
export const draftsRestored = new Promise<void>((resolve) => {
  markRestored = resolve;
});

/** The file of a draft, or a stand-in for one that can't be read any more. */
async function baseFor({ path, text, revision, encoding, usualEnd = 'lf', unedited }: Unsaved): Promise<Base> {
  try {
    return await readFile(path);
  } catch (error) {
    const missing = problemOf(error);
    const last = unedited ? text.replaceAll('\n', lineEndTexts[usualEnd]) : '';
    const base = { path, text: last, revision, encoding, lineEnds: usualEnd, style: {}, missing };
    rememberFile(base);
    return base;
  }
}

/** Puts a draft into its file's tab, which it opens if need be. */
export async function restoreDraft(keeper: Keeper, show = false): Promise<void> {
  const { text, lineEnds, unedited } = keeper.unsaved;
  waiting.value = [...waiting.peek(), keeper];
  const base = await baseFor(keeper.unsaved);
  const { path } = base;
  if (path !== keeper.unsaved.path) keeper.freeze({ path });
  if (!base.missing && (unedited || (text === editorText(base.text) && !lineEnds))) {
    stopWaiting(keeper);
    return keeper.drop();
  }
  await openFile(path, { background: !show && activePath.peek() !== undefined, focus: show });
  const open = textAt(path);
  if (open) open.takeWaiting();
  else if (!unedited) updateTab(path, { dirty: true });
}

/** Of several drafts of one file, the editor gets that of the page that went last, which after a reload is this one. */
async function restoreAll(drafts: Draft[]): Promise<void> {
  const ended = endedPages().reverse();
  const rank = ({ page, shown }: Draft): number => 2 * ended.indexOf(page) + Number(shown ?? false);
  const ordered = drafts.toSorted((a, b) => rank(b) - rank(a) || b.at - a.at);
  const restore = (draft: Draft): Promise<void> =>
    restoreDraft(new Keeper(() => ({ ...draft, shown: false }), { replaces: draft.id }));
  await Promise.all(ordered.map((draft) => attempt(() => restore(draft))));
  markRestored();
}

async function join(): Promise<void> {
  send({ type: 'join', page: thisPage, ended: endedPages() });
  for (const keeper of keepers.values()) keeper.rewrite();
  const alive = [thisPage, ...(await livePages())];
  for (const copy of allCopies()) {
    if ('dropped' in copy) send({ type: 'drop', id: copy.id });
    else if (!alive.includes(copy.page)) send({ type: 'offer', draft: copy });
  }
  if (!claimed) send({ type: 'claim', alive });
}

/** A gateway that can't store drafts must not keep this page from those that the browser has. */
let refused: Draft[] = [];

function hear(reply: DraftReply): void {
  if (reply.type === 'claimed') {
    const stored = reply.drafts.filter(({ id }) => !refused.some((copy) => copy.id === id));
    if (!claimed) void restoreAll([...stored, ...refused]);
    claimed = true;
    refused = [];
    return;
  }
  const id = reply.id ?? '';
  const keeper = keepers.get(id);
  const copy = keeper ? undefined : copyOf(id);
  const draft = copy && !('dropped' in copy) ? copy : undefined;
  if (reply.type === 'dropped') removeCopy(id);
  else if (reply.type === 'kept') {
    keeper?.confirmed(reply.seq);
    if (keeper) dismiss(TOPIC);
    if (draft && draft.seq <= reply.seq) removeCopy(id);
  } else if (draft) {
    if (!claimed) refused.push(draft);
  } else if (keeper?.failed()) {
    const message = 'The gateway cannot keep your unsaved edits. Save them before you close this page.';
    notify({ topic: TOPIC, message, detail: reply.message });
  }
}

export function startDrafts(): void {
  announcePage();
  keepLinked(() => void attempt(join), hear);
  const secureAll = (): boolean => [...keepers.values()].map((keeper) => keeper.secure()).every(Boolean);
  addEventListener('beforeunload', (event) => secureAll() || event.preventDefault());
  addEventListener('pagehide', secureAll);
}
