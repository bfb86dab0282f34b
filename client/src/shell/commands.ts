import { signal } from '@preact/signals';
import { hasCommand } from '../sharing/role.ts';
import { reportError } from './notices.ts';

export interface Command {
  title: string;
  /** A codicon's name. */
  icon?: string;
  /** Such as `Shift+F5`. `Mod` is Ctrl, and on a Mac ⌘. */
  keys?: string[];
  /** A selector that the focused element must match for the keys to apply. Elsewhere they pass untouched. */
  within?: string;
  enabled?(): boolean;
  /** `held` tells that its key is repeating. */
  run(how: { held: boolean }): unknown;
}

export interface Registered {
  /** Such as `debug.stepOver`. Key bindings in the settings name it, so it is public. */
  id: string;
  /** Such as "Debug". */
  group: string;
  command: Command;
}

/** Every action: the palette lists these, and their keys are bound. Of two on one key, the first that is enabled runs. */
export const allCommands = signal<Registered[]>([]);

export function registerCommands(group: string, commands: Record<string, Command>): void {
  const added = Object.entries(commands)
    .map(([name, command]) => ({
      id: `${group.toLowerCase()}.${name}`,
      group,
      command,
    }))
    .filter(({ id }) => hasCommand(id));
  allCommands.value = [...allCommands.peek().filter(({ id }) => !added.some((one) => one.id === id)), ...added];
}

export function isEnabled(command: Command): boolean {
  return command.enabled?.() ?? true;
}

/** Runs an action for the user, and shows its failure. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    reportError(error);
  }
}

export function runCommand(command: Command, held = false): void {
  void attempt(() => command.run({ held }));
}
