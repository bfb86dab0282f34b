import { reportError } from './notices.ts';

export interface Command {
  title: string;
  /** A codicon's name. */
  icon?: string;
  /** Such as `Shift+F5`. `Mod` is Ctrl, and on a Mac ⌘. */
  keys?: string[];
  enabled?(): boolean;
  /** `held` tells that its key is repeating. */
  run(how: { held: boolean }): unknown;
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
