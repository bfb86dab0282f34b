import { computed, signal } from '@preact/signals';
import { messageOf } from '#shared/errors.ts';
import type { Match } from '#shared/search/match.ts';
import { expand } from '#shared/search/replace.ts';
import { counted } from '#shared/text/counts.ts';
import { ask } from '../shell/dialog.tsx';
import { notify } from '../shell/notices.ts';
import { remembered } from '../shell/remembered.ts';
import { relativePath } from '../shell/workspace.ts';
import { type Replaced, replaceInFile } from './replace-file.ts';
import { form, found, matchCount, progress, refresh, search, settled } from './results.ts';

export const replacement = remembered('tab', 'replacement', '');
export const replaceShown = remembered('tab', 'replacing', false);
/** What a replacement, or its undoing, is doing now. */
export const working = signal<string | undefined>(undefined);
export const canReplace = computed(() => replaceShown.value && settled.value && !working.value && matchCount.value > 0);

let replacements = 0;

export function summary(matches: number, files: number): string {
  return `${counted(matches, 'match', 'matches')} in ${counted(files, 'file')}`;
}

/** What would take a match's place. A match that was cut has none, since it can't be checked. */
export function replacementFor(match: Match): string | undefined {
  if (match.text.length < match.length) return undefined;
  return form.value.regex ? match.groups && expand(replacement.value, match) : replacement.value;
}

/** Works through files, and gives a line for each that failed. One failure doesn't stop the rest. */
async function eachFile<T>(
  verb: string,
  files: [string, T][],
  work: (path: string, value: T) => Promise<void>,
): Promise<string[]> {
  const failures: string[] = [];
  for (const [index, [path, value]] of files.entries()) {
    working.value = `${verb} in file ${index + 1} of ${files.length}…`;
    await work(path, value).catch((error: unknown) => failures.push(`${relativePath(path)}: ${messageOf(error)}`));
  }
  await refresh(files.map(([path]) => path));
  working.value = undefined;
  return failures;
}

async function undo(done: [string, Replaced][]): Promise<void> {
  const failures = await eachFile('Undoing', done, (_path, replaced) => replaced.undo());
  const left = failures.length > 0 ? ` ${counted(failures.length, 'file')} could not be put back.` : '';
  const message = `Undid the replacement in ${counted(done.length - failures.length, 'file')}.${left}`;
  notify({ topic: 'replace', message, detail: failures.join('\n'), informs: !left });
}

export async function replaceMatches(files: [string, Match[]][]): Promise<void> {
  if (!canReplace.peek()) return;
  // Worked out now, since the form may change meanwhile.
  const planned = files.map(([path, matches]): [string, { match: Match; text: string | undefined }[]] => [
    path,
    matches.map((match) => ({ match, text: replacementFor(match) })),
  ]);
  const done: [string, Replaced][] = [];
  const skips: string[] = [];
  const failures = await eachFile('Replacing', planned, async (path, plan) => {
    const edits = plan.flatMap(({ match, text }) => (text === undefined ? [] : { match, text }));
    const replaced = await replaceInFile(path, edits);
    if (replaced.count > 0) done.push([path, replaced]);
    const skip = (count: number, why: string): unknown =>
      count > 0 && skips.push(`${relativePath(path)}: ${counted(count, 'match', 'matches')} ${why}.`);
    skip(edits.length - replaced.count, 'no longer there');
    skip(plan.length - edits.length, 'too long to replace');
  });
  const count = done.reduce((sum, [, replaced]) => sum + replaced.count, 0);
  const missed = files.reduce((sum, [, { length }]) => sum + length, 0) - count;
  const unsaved = done.filter(([, replaced]) => replaced.unsaved).length;
  // One edit in an open file shows, and is undone, in the editor.
  if (count === 1 && unsaved === 1 && missed === 0) return;
  const sentences = [
    count > 0 ? `Replaced ${summary(count, done.length)}.` : 'Nothing was replaced.',
    unsaved > 0 && `${counted(unsaved, 'open file is', 'open files are')} edited but not saved.`,
    missed > 0 && `${counted(missed, 'match was', 'matches were')} skipped.`,
  ];
  notify({
    // A later replacement must not take away the way to undo a large one.
    topic: count > 1 ? `replace ${++replacements}` : 'replace',
    message: sentences.filter(Boolean).join(' '),
    detail: [...failures, ...skips].join('\n'),
    informs: missed === 0,
    ...(count > 0 && { actions: [{ title: 'Undo', run: () => undo(done) }] }),
  });
}

export async function replaceAll(): Promise<void> {
  if (!canReplace.peek()) return;
  const files = [...found.peek()];
  const ended = progress.peek();
  const partial = ended.state !== 'done' || ended.limited;
  const what = summary(matchCount.peek(), files.length);
  const question = {
    title: replacement.peek() ? `Replace ${what} with “${replacement.peek()}”?` : `Delete ${what}?`,
    text: `${partial ? 'The search did not reach the end, and only the listed matches are replaced. ' : ''}Open files are edited in their tabs, and the others are saved. The notice that follows can undo it.`,
    choices: ['Replace'],
  };
  if (matchCount.peek() > 1 && !(await ask(question))) return;
  await replaceMatches(files);
  // An empty list would suggest that none is left.
  if (partial && matchCount.peek() === 0) await search();
}
