import type { JSX } from 'preact';
import { viewing } from '../sharing/role.ts';
import { IconButton } from '../shell/button.tsx';
import { type Command, isEnabled, runCommand } from '../shell/commands.ts';
import { Hint, type Section } from '../shell/sections.tsx';
import { activeSession, offers } from './sessions.ts';
import { askGateway } from './socket.ts';
import { shownStop } from './stop.ts';
import { ValueTree } from './value-tree.tsx';
import { setExpanded, variableValues } from './values.ts';

function Variables(): JSX.Element {
  const stop = shownStop.value;
  const values = variableValues.value;
  if (stop && values.rows.length > 0)
    return <ValueTree label="Variables" {...values} stop={stop} load={stop.load} setOpen={setExpanded} />;
  if (stop) return <Hint>This frame has no variables.</Hint>;
  if (activeSession.value || viewing) return <Hint>Variables show when the program pauses.</Hint>;
  return (
    <Hint>
      Set a breakpoint with <kbd>F9</kbd> and start with <kbd>F5</kbd>.
    </Hint>
  );
}

export const toggleHex: Command = {
  title: 'Hexadecimal Display',
  enabled: () => offers('supportsValueFormattingOptions'),
  run: () => {
    const session = activeSession.peek()?.session;
    return session && askGateway('stillpoint/setFormat', { hex: !session.hex }, session.id);
  },
};

function Actions(): JSX.Element | null {
  if (!isEnabled(toggleHex)) return null;
  const pressed = activeSession.value?.session.hex;
  return (
    <IconButton icon="symbol-numeric" title={toggleHex.title} pressed={pressed} onClick={() => runCommand(toggleHex)} />
  );
}

export const variablesSection: Section = { title: 'Variables', weight: 4.2, Body: Variables, Actions };
