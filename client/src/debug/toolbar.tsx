import './debug.css';
import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { inHistory } from '../history/store.ts';
import { launchCommands } from '../launch/start.ts';
import { viewing } from '../sharing/role.ts';
import { CommandButton, Icon, IconButton } from '../shell/button.tsx';
import { showMenu } from '../shell/menu.tsx';
import { debugCommands as commands } from './commands.ts';
import { attachedMenu } from './session-actions.ts';
import { activeSession, offers, rootOf } from './sessions.ts';
import { shownStop } from './stop.ts';

const reasons: Record<string, string> = { step: 'Paused after a step', pause: 'Paused', goto: 'Paused after a jump' };
const phases: Record<string, string> = {
  starting: 'Starting…',
  stopping: 'Stopping…',
  running: 'Running',
  history: 'Recorded stop',
};

function Status(): JSX.Element {
  const session = activeSession.value?.session;
  const reason = shownStop.value?.snapshot.reason;
  const state = inHistory.value
    ? 'history'
    : reason
      ? reason === 'exception'
        ? 'exception'
        : 'paused'
      : (session?.phase ?? 'idle');
  const text = reason && state !== 'history' ? (reasons[reason] ?? `Paused on ${reason}`) : phases[state];
  return (
    <div class="debug-status" role="status" aria-label="Session">
      <span class="target">{session?.name}</span>
      {text && (
        <span class="pill" data-state={state}>
          {(state === 'starting' || state === 'stopping') && <Icon name="loading" spin />}
          {state === 'running' && session?.recording && !session.recording.ended ? 'Recording' : text}
          {state === 'running' && session?.noDebug && ' without debugging'}
        </span>
      )}
    </div>
  );
}

function showMore(event: MouseEvent): void {
  const session = activeSession.value?.session;
  showMenu(event.currentTarget as Element, [
    launchCommands.run,
    'separator',
    commands.runToCursor,
    commands.jumpToCursor,
    commands.stepIntoTarget,
    commands.nextInstruction,
    commands.intoInstruction,
    'separator',
    commands.toggleBreakpoint,
    commands.inlineBreakpoint,
    commands.editBreakpoint,
    'separator',
    ...(session ? attachedMenu(rootOf(session)) : []),
    commands.stopAll,
  ]);
}

const reverses = computed(() => offers('supportsStepBack'));

export function DebugToolbar(): JSX.Element {
  const { pause, stepOver, stepInto, stepOut, reverseStep, reverseContinue, restart, stop } = commands;
  if (viewing) return <Status />;
  const backwards = reverses.value ? [reverseStep, reverseContinue] : [];
  return (
    <>
      <div class="debug-toolbar" role="toolbar" aria-label="Debug">
        {[commands.continue, pause, stepOver, stepInto, stepOut, ...backwards, restart, stop].map((command) => (
          <CommandButton key={command.title} command={command} />
        ))}
        <IconButton icon="ellipsis" title="More Debug Actions" onClick={showMore} />
      </div>
      <Status />
    </>
  );
}
