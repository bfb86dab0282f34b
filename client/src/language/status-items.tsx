import './language.css';
import type { JSX } from 'preact';
import { activePath } from '../editor/tabs.ts';
import { Icon } from '../shell/button.tsx';
import { showMenu } from '../shell/menu.tsx';
import { isAlive, languageCommands } from './commands.ts';
import { showLog } from './log-panel.tsx';
import { folderLabel, labelOf, type Progress, type Slot, slots, slotsOf } from './status.ts';

const icons = { starting: 'loading', ready: 'check', failed: 'error', stopped: 'circle-slash' };

function describe({ title, message, percentage }: Progress): string {
  return [title, message, percentage !== undefined && `${Math.round(percentage)}%`].filter(Boolean).join(' ');
}

function openMenu(slot: Slot, at: Element): void {
  const { state, note, problem, progress = [], menu, reviewSettings } = slot.status;
  const heading = [`${slot.name} in ${folderLabel(slot)}: ${state}`, note].filter(Boolean).join(' · ');
  showMenu(at, [
    { heading, title: isAlive(slot) ? 'Restart' : 'Start', run: () => slot.restart() },
    isAlive(slot) && { title: 'Stop', run: () => slot.stop() },
    problem && { title: 'Show Problem', run: () => slot.showProblem() },
    { title: 'Show Log', run: () => showLog(slot) },
    reviewSettings && { title: 'Review Workspace Settings…', run: reviewSettings },
    ...progress.map(({ title, cancel }) => cancel && { title: `Cancel ${title}`, run: cancel }),
    'separator',
    ...(menu?.() ?? []),
    'separator',
    languageCommands.copyDebugInfo,
  ]);
}

function Item({ slot }: { slot: Slot }): JSX.Element {
  const { state, busy, note, problem, progress = [] } = slot.status;
  const work = [busy ?? [], progress.map(describe)].flat();
  const spin = state === 'starting' || work.length > 0;
  const text = [labelOf(slot), work.at(-1) ?? note].filter(Boolean).join(': ');
  const about = `${slot.name} in ${folderLabel(slot)}: ${state}`;
  return (
    <button
      type="button"
      class={slotsOf(activePath.value).includes(slot) ? 'serving' : undefined}
      data-server={slot.id}
      data-state={state}
      aria-haspopup="menu"
      aria-label={`${text}, language server, ${state}`}
      title={[about, ...work, note, problem?.message].filter(Boolean).join('\n')}
      onClick={({ currentTarget }) => openMenu(slot, currentTarget)}
    >
      <Icon name={spin ? 'loading' : icons[state]} spin={spin} />
      <span>{text}</span>
    </button>
  );
}

export function ServerStatus(): JSX.Element {
  return (
    <span class="server-items">
      {slots.value.map((slot) => (
        <Item key={`${slot.id} ${slot.folder}`} slot={slot} />
      ))}
    </span>
  );
}
