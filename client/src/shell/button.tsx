import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { attempt, type Command, isEnabled, runCommand } from './commands.ts';
import { keyLabel, keysOf } from './keys.ts';

export function Icon({ name, spin }: { name: string; spin?: boolean }): JSX.Element {
  return <i class={`codicon codicon-${name}${spin ? ' spin' : ''}`} aria-hidden="true" />;
}

interface IconButtonProps {
  icon: string;
  title: string;
  tip?: string;
  disabled?: boolean;
  /** For a button that turns something on and off. */
  pressed?: boolean;
  /** For a button in a row of a tree, which the keyboard reaches through the row's menu. */
  inRow?: boolean;
  onClick(event: MouseEvent): unknown;
}

export function IconButton({ icon, title, tip, disabled, pressed, inRow, onClick }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={inRow ? 'icon-button row-action' : 'icon-button'}
      aria-label={title}
      title={tip ?? title}
      aria-pressed={pressed}
      disabled={disabled}
      tabIndex={inRow ? -1 : undefined}
      onClick={(event) => {
        event.stopPropagation();
        void attempt(() => onClick(event));
      }}
    >
      <Icon name={icon} />
    </button>
  );
}

export function commandTip(command: Command): string {
  const keys = keysOf(command).map(keyLabel).join(' or ');
  return keys ? `${command.title} (${keys})` : command.title;
}

export function CommandButton({ command }: { command: Command }): JSX.Element {
  // What a command depends on changes at every step, and its answer seldom does.
  const enabled = useMemo(() => computed(() => isEnabled(command)), [command]);
  return (
    <IconButton
      icon={command.icon ?? 'circle'}
      title={command.title}
      tip={commandTip(command)}
      disabled={!enabled.value}
      onClick={() => runCommand(command)}
    />
  );
}
