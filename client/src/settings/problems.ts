import { computed } from '@preact/signals';
import type { FileProblem } from '#shared/launch/overview.ts';
import { allCommands } from '../shell/commands.ts';
import { report } from './store.ts';

/** The gateway's findings, and the bindings of commands that don't exist. */
export const settingsProblems = computed((): FileProblem[] => {
  const { problems, bindingLines, userFile } = report.value;
  const unknown = Object.entries(bindingLines).filter(([name]) => !allCommands.value.some(({ id }) => id === name));
  return [
    ...problems,
    ...unknown.map(([id, line]) => ({ path: userFile, line, message: `There is no command "${id}".` })),
  ];
});
