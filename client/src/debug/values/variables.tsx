import type { JSX } from 'preact';
import { withListActions } from '../../pictures/list-row.tsx';
import { DiagramButtons, ShownDiagram } from '../../pictures/places.tsx';
import { diagramPlace } from '../../pictures/store.ts';
import { viewing } from '../../sharing/role.ts';
import { IconButton } from '../../shell/button.tsx';
import { type Command, isEnabled, runCommand } from '../../shell/commands.ts';
import { Hint, type Section } from '../../shell/sections.tsx';
import { activeSession, offers } from '../sessions.ts';
import { askGateway } from '../socket.ts';
import { shownStop } from '../stop.ts';
import { VariableTree } from './variable-tree.tsx';

function Variables(): JSX.Element {
  const stop = shownStop.value;
  const drawn = diagramPlace.value === 'variables';
  return (
    <>
      {drawn && <ShownDiagram />}
      {stop ? !drawn && <VariableTree stop={stop} adjust={withListActions} /> : <Waiting />}
    </>
  );
}

function Waiting(): JSX.Element {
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

function Actions(): JSX.Element {
  const pressed = activeSession.value?.session.hex;
  return (
    <>
      {isEnabled(toggleHex) && (
        <IconButton
          icon="symbol-numeric"
          title={toggleHex.title}
          pressed={pressed}
          onClick={() => runCommand(toggleHex)}
        />
      )}
      <DiagramButtons />
    </>
  );
}

export const variablesSection: Section = { title: 'Variables', weight: 4.2, Body: Variables, Actions };
