import type { JSX } from 'preact';
import { viewing } from '../../sharing/role.ts';
import { CommandButton } from '../../shell/button.tsx';
import type { Command } from '../../shell/commands.ts';
import { FilterField } from '../../shell/filter-field.tsx';
import type { Panel } from '../../shell/panel-tabs.tsx';
import { askGateway } from '../socket.ts';
import { DebugConsole } from './console.tsx';
import { Prompt } from './prompt.tsx';
import { consoleFilter } from './store.ts';

function Body(): JSX.Element {
  return <DebugConsole Prompt={viewing ? undefined : Prompt} />;
}

export const clearConsole: Command = {
  title: 'Clear Console',
  icon: 'clear-all',
  run: () => askGateway('stillpoint/clearConsole', {}),
};

function Actions(): JSX.Element {
  return (
    <>
      <FilterField of="Output" example="word !without" text={consoleFilter} />
      {!viewing && <CommandButton command={clearConsole} />}
    </>
  );
}

export const consolePanel: Panel = { title: 'Debug Console', Body, Actions };
