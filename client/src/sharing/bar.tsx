import './sharing.css';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Action, Person } from '#shared/sharing.ts';
import { Icon } from '../shell/button.tsx';
import { runCommand } from '../shell/commands.ts';
import { lazy } from '../shell/lazy.tsx';
import { linkEnding } from '../shell/link.ts';
import { showMenu } from '../shell/menu.tsx';
import { baseName } from '../shell/workspace.ts';
import { follow, following, leader } from './following.ts';
import { initialsOf } from './initials.ts';
import { actions, colorOf, inCompany, ownId, people } from './people.ts';
import { role, roleNames, viewing } from './role.ts';
import { sharingCommands, sharingOpen } from './start.ts';

const MOST_FACES = 3;

const ShareDialog = lazy(async () => (await import('./dialog.tsx')).ShareDialog);

function describe({ id, name, role, place }: Person): string {
  const where = place.path && `${baseName(place.path)}:${place.line}`;
  const when = place.moment !== undefined && `stop ${place.moment}`;
  const details = id === ownId.peek() ? [] : [where, when];
  return [id === ownId.peek() ? `${name} (you)` : name, name !== roleNames[role] && roleNames[role], ...details]
    .filter(Boolean)
    .join(' · ');
}

function showPeople(event: MouseEvent): void {
  const now = following.peek();
  const me = people.peek().find(({ id }) => id === ownId.peek());
  const others = people.peek().filter((person) => person !== me);
  showMenu(event.currentTarget as Element, [
    { heading: 'Follow', title: 'The Program', checked: now === 'program', run: () => follow('program') },
    ...others.map((one) => ({ title: describe(one), checked: now === one.id, run: () => follow(one.id) })),
    { title: 'Nobody: Look Around Alone', checked: now === 'nobody', run: () => follow('nobody') },
    'separator',
    { ...sharingCommands.setName, heading: me && describe(me) },
  ]);
}

function People(): JSX.Element {
  const all = people.value;
  const shown = all.length > MOST_FACES ? all.slice(0, MOST_FACES - 1) : all;
  const names = all.map(({ name, role }) => `${name} (${roleNames[role]})`).join(', ');
  return (
    <button type="button" class="people" aria-label={`People: ${names}`} title={names} onClick={showPeople}>
      {shown.map((person) => (
        <span
          key={person.id}
          class="face"
          style={{ background: colorOf(person) }}
          data-text={initialsOf(person.name)}
        />
      ))}
      {shown.length < all.length && <span class="face" data-text={`+${all.length - shown.length}`} />}
    </button>
  );
}

/** Covers the page for good: nothing behind it can work any more. */
function Ended({ why }: { why: string }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const show = (): void => dialog.current?.showModal();
  useLayoutEffect(show, []);
  return (
    <dialog ref={dialog} class="dialog link-ended" aria-label="Sharing has ended" onClose={show}>
      <Icon name="debug-disconnect" />
      <h2>Sharing has ended</h2>
      <p>{why}</p>
    </dialog>
  );
}

/** Who is here, and the Share button. */
export function Sharing(): JSX.Element {
  return (
    <div class="sharing">
      {viewing && (
        <span class="pill role-mark" title="You can look at everything in this session, and change nothing.">
          <Icon name="eye" />
          Viewing
        </span>
      )}
      {inCompany.value && <People />}
      {role === 'owner' && (
        <button
          type="button"
          class="text-button share"
          aria-label="Share"
          onClick={() => runCommand(sharingCommands.share)}
        >
          <Icon name="live-share" />
          <span>Share</span>
        </button>
      )}
      {sharingOpen.value && <ShareDialog />}
      {linkEnding.value && <Ended why={linkEnding.value} />}
    </div>
  );
}

function sentenceOf({ by, did }: Action): string {
  return `${by.id === ownId.value ? 'You' : by.name} ${did}`;
}

/** For the status bar: who did the last thing, and whom this page follows. */
export function Activity(): JSX.Element | null {
  if (!inCompany.value) return null;
  const last = actions.value.at(-1);
  const led = leader.value;
  return (
    <>
      <span class="activity" role="status" aria-label="Activity" title={actions.value.map(sentenceOf).join('\n')}>
        {last && <i class="person-dot" style={{ background: colorOf(last.by) }} />}
        <span>{last && sentenceOf(last)}</span>
      </span>
      {following.value !== 'program' && (
        <span class="following" role="status" aria-label="Following" style={{ '--person': led && colorOf(led) }}>
          <Icon name={led ? 'eye' : 'compass'} />
          <span>{led ? `Following ${led.name}` : 'Looking around alone'}</span>
          <button type="button" onClick={() => follow(led ? 'nobody' : 'program')}>
            {led ? 'Stop Following' : 'Follow the Program'}
          </button>
        </span>
      )}
    </>
  );
}
