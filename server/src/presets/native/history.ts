import type { CaptureRules, RecordRules } from '../../history/rules.ts';

export const capture: CaptureRules = {
  skip: {
    name: /^(Registers|\[raw\]|envp|_*environ)$/,
    type: /\(\*\)\(|\b(FILE|void) \*$/,
    // A null pointer, and a string, whose text is in its value.
    value: /^0x0+$|^(0x[\da-f]+ )?"/,
  },
  library: /[/\\](\.cargo|\.rustup)[/\\]/,
  workspaceOnly: true,
  // With the type, because a struct has the address of its first field.
  identify: ({ type = '', value }) => {
    const isPointer = /\*\s*(const)?$/.test(type);
    // LLDB gives the place of a struct, which is then one object with all that point to it.
    const address = (isPointer ? /^0x0*([1-9a-f][\da-f]*)/ : /^[^{"]* @ 0x0*([1-9a-f][\da-f]*)$/).exec(value)?.[1];
    return address && `${type.replace(/\b(const|volatile|struct)\b|\s/g, '')}${isPointer ? '' : '*'} 0x${address}`;
  },
};

export const record: RecordRules = {
  move: 'stepIn',
  lines: { entry: 'main' },
  // gdb's. A program's own lines come from a terminal, and so end in a carriage return.
  chatter: /^(Breakpoint \d+, .*|\d+\t.*)?\n$/,
};
