import { signal } from '@preact/signals';
import { escapePattern } from '#shared/text/patterns.ts';
import { loadEditor } from '../editor/load.ts';
import type { Command } from '../shell/commands.ts';
import { showSideView } from '../shell/side-views.tsx';
import { canReplace, replaceAll, replaceShown } from './replace.ts';
import { change, collapsed, form, found, progress, search, stop } from './results.ts';
import { visitNext } from './rows.tsx';

/** The view puts the focus in its first field, and clears this. */
export const focusWanted = signal(false);

async function selection(): Promise<string> {
  if (document.activeElement?.closest('.monaco-editor')) return (await loadEditor()).selectedText();
  return document.activeElement?.closest('.search') ? '' : `${getSelection() ?? ''}`;
}

async function showSearch(replacing: boolean): Promise<void> {
  const selected = selection();
  const before = form.peek();
  // The focus moves before anything is waited for, or the next keys would go into the file.
  replaceShown.value = replacing;
  showSideView('Search');
  focusWanted.value = true;
  const text = await selected;
  if (form.peek() !== before || !/^[^\r\n]+$/.test(text)) return;
  change({ query: before.regex ? escapePattern(text) : text });
  focusWanted.value = true;
}

const hasQuery = (): boolean => form.value.query !== '';
const hasMatches = (): boolean => found.value.size > 0;

export const searchCommands = {
  find: { title: 'Find in Files', keys: ['Mod+Shift+F'], run: () => showSearch(false) },
  replace: { title: 'Replace in Files', keys: ['Mod+Shift+H'], run: () => showSearch(true) },
  replaceAll: { title: 'Replace All', icon: 'replace-all', enabled: () => canReplace.value, run: replaceAll },
  next: { title: 'Go to Next Match', keys: ['F4'], enabled: hasMatches, run: () => visitNext(1) },
  previous: { title: 'Go to Previous Match', keys: ['Shift+F4'], enabled: hasMatches, run: () => visitNext(-1) },
  stop: { title: 'Stop Search', icon: 'search-stop', enabled: () => progress.value.state === 'running', run: stop },
  again: { title: 'Search Again', icon: 'refresh', enabled: hasQuery, run: () => search() },
  clear: { title: 'Clear Search', icon: 'clear-all', enabled: hasQuery, run: () => change({ query: '' }) },
  collapse: {
    title: 'Collapse or Expand Results',
    icon: 'collapse-all',
    enabled: hasMatches,
    run() {
      collapsed.value = new Set(collapsed.peek().size < found.peek().size ? found.peek().keys() : []);
    },
  },
} satisfies Record<string, Command>;
