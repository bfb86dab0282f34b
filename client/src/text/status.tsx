import './text.css';
import type { JSX } from 'preact';
import { encodingName } from '#shared/text/encodings.ts';
import type { Tab } from '../editor/tabs.ts';
import { isEnabled, runCommand } from '../shell/commands.ts';
import { showMenu } from '../shell/menu.tsx';
import { textCommands } from './commands.ts';
import { indentationName, lineEndNames } from './formats.ts';
import { textAt } from './store.ts';

interface ItemProps {
  name: string;
  value: string;
  disabled?: boolean;
  onClick(button: Element): void;
}

function Item({ name, value, disabled, onClick }: ItemProps): JSX.Element {
  return (
    <button
      type="button"
      class="text-status"
      title={`Change ${name}`}
      aria-label={`${name}: ${value}`}
      disabled={disabled}
      onClick={({ currentTarget }) => onClick(currentTarget)}
    >
      {value}
    </button>
  );
}

/** A file's indentation, encoding and line ends, in the status bar. */
export function TextStatus({ tab }: { tab: Tab }): JSX.Element | null {
  const text = textAt(tab.path);
  if (!text) return null;
  const { encoding, lineEnds } = text.base.value;
  const { insertSpaces, indentSize, tabSize } = text.indentation.value;
  const { changeIndentation, changeLineEnds, reopenWithEncoding, saveWithEncoding } = textCommands;
  return (
    <>
      <Item
        name="Indentation"
        value={indentationName(insertSpaces, insertSpaces ? indentSize : tabSize)}
        onClick={() => runCommand(changeIndentation)}
      />
      <Item
        name="Encoding"
        value={encodingName(encoding)}
        onClick={(button) => showMenu(button, [reopenWithEncoding, saveWithEncoding])}
      />
      <Item
        name="Line Ends"
        value={lineEndNames[text.lineEnds.value ?? lineEnds]}
        disabled={!isEnabled(changeLineEnds)}
        onClick={() => runCommand(changeLineEnds)}
      />
    </>
  );
}
