// From a key press to its name, and which presses belong to the text that has the focus.

export type Press = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** What these keys say on a US keyboard, without Shift. */
const caps: Record<string, string> = {
  Minus: '-',
  Equal: '=',
  BracketLeft: '[',
  BracketRight: ']',
  Backslash: '\\',
  Semicolon: ';',
  Quote: "'",
  Comma: ',',
  Period: '.',
  Slash: '/',
};

function nameOf({ key, code, shiftKey }: Press): string {
  if (code === 'Backquote') return '`';
  if (code === 'Space') return 'Space';
  if (/^[a-z]$/i.test(key)) return key.toUpperCase();
  // The layout's own punctuation counts. A French keyboard has some on the digits, which keep their names otherwise.
  const plain = !shiftKey && /^[!-~]$/.test(key);
  if (plain && (!code.startsWith('Digit') || Object.values(caps).includes(key))) return key;
  // With Shift, with a Mac's Alt, or on a layout of another script, `key` isn't what the cap says.
  return caps[code] ?? /^(?:Key|Digit)(.)$/.exec(code)?.[1] ?? key;
}

export function chordOf(press: Press): string {
  const modifiers = [
    press.ctrlKey && 'Ctrl',
    press.metaKey && 'Meta',
    press.altKey && 'Alt',
    press.shiftKey && 'Shift',
  ];
  return [...modifiers, nameOf(press)].filter(Boolean).join('+');
}

const MOVES = 'Arrow\\w+|Home|End|Backspace|Delete';
const TYPING = /^(Shift\+)?(?!F\d)(.|\w+)$/;
const EDITING = new RegExp(`^Ctrl\\+([ACVXYZ]|Shift\\+[VZ]|Insert|(Shift\\+)?(${MOVES}))$`);
const EDITING_ON_MAC = new RegExp(
  `^(Meta\\+([ACVXZ]|Shift\\+[VZ])|(Meta|Alt)\\+(Shift\\+)?(${MOVES})|Alt\\+(Shift\\+)?.|Ctrl\\+[ABDEFHKNPT])$`,
);
/** Control characters for the program, a shell's Meta keys, and the terminal's own copy. */
const IN_TERMINAL = new RegExp(`^(Ctrl\\+([A-Z[\\]\\\\/]|Space|Shift\\+C)|Alt\\+(Shift\\+)?(.|${MOVES}))$`);

/** Whether a chord types or edits where the focus is, so that no command may have it there. */
export function isForText(chord: string, focus: 'field' | 'terminal', mac: boolean): boolean {
  const editing = mac ? EDITING_ON_MAC : EDITING;
  return TYPING.test(chord) || editing.test(chord) || (focus === 'terminal' && IN_TERMINAL.test(chord));
}
