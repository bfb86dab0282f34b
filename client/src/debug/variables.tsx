import type { JSX } from 'preact';
import { IconButton } from '../shell/button.tsx';
import { Hint, type Section } from '../shell/sections.tsx';
import { activeSession } from './sessions.ts';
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
  if (activeSession.value) return <Hint>Variables show when the program pauses.</Hint>;
  return (
    <Hint>
      Set a breakpoint with <kbd>F9</kbd> and start with <kbd>F5</kbd>.
    </Hint>
  );
}

function Actions(): JSX.Element | null {
  const session = activeSession.value?.session;
  if (!session?.capabilities.supportsValueFormattingOptions) return null;
  const toggle = (): Promise<unknown> => askGateway('stillpoint/setFormat', { hex: !session.hex }, session.id);
  return <IconButton icon="symbol-numeric" title="Hexadecimal Display" pressed={session.hex} onClick={toggle} />;
}

export const variablesSection: Section = { title: 'Variables', weight: 4.2, Body: Variables, Actions };
