import './search.css';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { limits } from '#shared/limits.ts';
import { grouped } from '#shared/text/counts.ts';
import { CommandButton, Icon, IconButton } from '../shell/button.tsx';
import { type Command, runCommand } from '../shell/commands.ts';
import { chordOf, onMac } from '../shell/keys.ts';
import { showSideView } from '../shell/side-views.tsx';
import { Tree } from '../shell/tree.tsx';
import { focusWanted, searchCommands } from './commands.ts';
import { markMatches } from './follow.ts';
import { replacement, replaceShown, summary, working } from './replace.ts';
import { change, form, found, matchCount, progress, search, stop } from './results.ts';
import { rows, visited } from './rows.tsx';

/** On a Mac, Option with a letter types a character. */
const ALT = onMac ? 'Meta+Alt' : 'Alt';
const SWITCHES = {
  matchCase: { icon: 'case-sensitive', title: 'Match Case', key: `${ALT}+C` },
  wholeWord: { icon: 'whole-word', title: 'Match Whole Word', key: `${ALT}+W` },
  regex: { icon: 'regex', title: 'Use Regular Expression', key: `${ALT}+R` },
  useIgnore: { icon: 'exclude', title: 'Skip Files in .gitignore', key: `${ALT}+G` },
};
type SwitchName = keyof typeof SWITCHES;

function flip(name: SwitchName): void {
  change({ [name]: !form.peek()[name] });
}

export const switchCommands = Object.fromEntries(
  (Object.keys(SWITCHES) as SwitchName[]).map((name): [string, Command] => {
    const run = (): void => {
      showSideView('Search');
      flip(name);
    };
    return [name, { title: `Toggle ${SWITCHES[name].title}`, run }];
  }),
);

function Switch({ name }: { name: SwitchName }): JSX.Element {
  const { icon, title, key } = SWITCHES[name];
  return (
    <IconButton
      icon={icon}
      title={title}
      tip={`${title} (${key.replace('Meta+', '⌘')})`}
      pressed={form.value[name]}
      onClick={() => flip(name)}
    />
  );
}

function Input({
  name,
  label,
  hint,
}: {
  name: 'query' | 'include' | 'exclude';
  label: string;
  hint?: string;
}): JSX.Element {
  return (
    <input
      name={name}
      aria-label={label}
      aria-invalid={name === 'query' && progress.value.state === 'failed'}
      placeholder={label}
      title={hint}
      autocomplete="off"
      spellcheck={false}
      value={form.value[name]}
      onInput={(event) => change({ [name]: event.currentTarget.value })}
    />
  );
}

function statusText(): string {
  const now = progress.value;
  const counts = matchCount.value > 0 ? summary(matchCount.value, found.value.size) : 'No matches';
  if (working.value) return working.value;
  if (now.state === 'running') return matchCount.value > 0 ? `${counts}…` : 'Searching…';
  if (now.state === 'stopped') return `Stopped: ${counts.toLowerCase()} so far`;
  return now.state === 'done' ? counts : '';
}

function Remarks(): JSX.Element | null {
  const now = progress.value;
  const { query, include, exclude, useIgnore } = form.value;
  if (now.state === 'failed')
    return (
      <p class="hint failed" role="alert">
        {now.message}
      </p>
    );
  if (!query) return <p class="hint">Type to search every file in the workspace.</p>;
  if (now.state !== 'done') return null;
  const narrowed = [(include || exclude) && 'the globs', useIgnore && '.gitignore'].filter(Boolean).join(' or ');
  return (
    <>
      {now.limited && (
        <p class="hint">
          Only the first {grouped(limits.searchMatches)} matches are listed. Narrow the search to see the rest.
        </p>
      )}
      {now.warning && (
        <p class="hint warning" title={now.warning}>
          Some files were not searched: {now.warning.replace(/^rg: /gm, '')}
        </p>
      )}
      {matchCount.value === 0 && narrowed && <p class="hint">Files left out by {narrowed} were not searched.</p>}
    </>
  );
}

function onKeyDown(event: KeyboardEvent): void {
  const chord = chordOf(event);
  const inField = event.target instanceof HTMLInputElement;
  const name = (Object.keys(SWITCHES) as SwitchName[]).find((one) => SWITCHES[one].key === chord);
  if (event.isComposing) return;
  if (name) flip(name);
  else if (/^(Ctrl|Meta)\+Alt\+Enter$/.test(chord)) runCommand(searchCommands.replaceAll);
  else if (chord === 'Enter' && inField) void search();
  else if (chord === 'Escape' && progress.peek().state === 'running') stop();
  else if (chord === 'ArrowDown' && inField) document.querySelector<HTMLElement>('.search .tree')?.focus();
  else return;
  event.preventDefault();
}

export function SearchView(): JSX.Element {
  const view = useRef<HTMLElement>(null);
  const { include, exclude, useIgnore } = form.value;
  const [opened, setOpened] = useState(Boolean(include || exclude || !useIgnore));
  const replacing = replaceShown.value;
  useEffect(markMatches, []);
  // After a reload the form is back, but not its results.
  useEffect(() => void (progress.peek().state === 'idle' && search()), []);
  useLayoutEffect(() => {
    if (!focusWanted.peek()) return;
    focusWanted.value = false;
    const input = view.current?.querySelector('input');
    input?.focus();
    input?.select();
  }, [focusWanted.value]);
  return (
    <section ref={view} class="section search" aria-label="Search" onKeyDown={onKeyDown}>
      <div class="search-form">
        <button
          type="button"
          class="icon-button search-more"
          aria-label="Toggle Replace"
          title="Toggle Replace"
          aria-expanded={replacing}
          onClick={() => {
            replaceShown.value = !replacing;
          }}
        >
          <Icon name={replacing ? 'chevron-down' : 'chevron-right'} />
        </button>
        <div class="search-field">
          <Input name="query" label="Search" />
          <Switch name="matchCase" />
          <Switch name="wholeWord" />
          <Switch name="regex" />
        </div>
        {replacing && (
          <div class="search-field">
            <input
              aria-label="Replace"
              placeholder="Replace"
              autocomplete="off"
              spellcheck={false}
              value={replacement.value}
              onInput={(event) => {
                replacement.value = event.currentTarget.value;
              }}
            />
            <CommandButton command={searchCommands.replaceAll} />
          </div>
        )}
        {opened && (
          <>
            <div class="search-field">
              <Input name="include" label="Files to include" hint="Such as *.ts, ./src" />
            </div>
            <div class="search-field">
              <Input name="exclude" label="Files to exclude" hint="Such as *.min.js, test" />
              <Switch name="useIgnore" />
            </div>
          </>
        )}
      </div>
      <div class="search-status">
        <span role="status">{statusText()}</span>
        {progress.value.state === 'running' ? (
          <CommandButton command={searchCommands.stop} />
        ) : (
          <CommandButton command={searchCommands.again} />
        )}
        <CommandButton command={searchCommands.collapse} />
        <IconButton
          icon={include || exclude ? 'filter-filled' : 'filter'}
          title="Choose Files to Search"
          pressed={opened}
          onClick={() => setOpened(!opened)}
        />
      </div>
      <Remarks />
      {rows.value.length > 0 && <Tree label="Matches" rows={rows.value} reveal={visited.value} />}
    </section>
  );
}
