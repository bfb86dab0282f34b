// How keys are written: modifiers in a fixed order, then the key, as in `Mod+Shift+P`.

const MODIFIERS = ['Mod', 'Ctrl', 'Meta', 'Alt', 'Shift'];
const NAMED = 'Enter Tab Space Escape Backspace Delete Insert Home End PageUp PageDown Pause ContextMenu'.split(' ');
const ARROWS = ['Up', 'Down', 'Left', 'Right'];

/** By their spellings in lower case, VS Code's among them. */
const names = new Map<string, string>([
  ...[...MODIFIERS, ...NAMED].map((name) => [name.toLowerCase(), name] as const),
  ...ARROWS.flatMap((way) => [way, `Arrow${way}`].map((name) => [name.toLowerCase(), `Arrow${way}`] as const)),
  ...Object.entries({ cmd: 'Meta', win: 'Meta', control: 'Ctrl', option: 'Alt', esc: 'Escape' }),
]);

/** The usual spelling of a key that a user wrote, or `undefined` if it is none. */
export function parseKey(text: string): string | undefined {
  const parts = text
    .trim()
    .split(/\+(?!$)/)
    .map((part) => names.get(part.toLowerCase()) ?? part.toUpperCase());
  const key = parts.pop() ?? '';
  const modifiers = MODIFIERS.filter((name) => parts.includes(name));
  const known = NAMED.includes(key) || /^([!-~]|F([1-9]|1\d|2[0-4])|Arrow\w+)$/.test(key);
  return known && modifiers.length === parts.length ? [...modifiers, key].join('+') : undefined;
}

/** A key as one kind of machine reports it: without `Mod`. */
export function keyOn(mac: boolean, key: string): string {
  const parts = key.replace('Mod+', mac ? 'Meta+' : 'Ctrl+').split(/\+(?!$)/);
  return [...MODIFIERS.filter((name) => parts.includes(name)), parts.at(-1)].join('+');
}
