import { expect, test } from 'vitest';
import { keyOn, parseKey } from '#shared/keys.ts';
import { chordOf, isForText } from './chords.ts';

test.each([
  ['mod+\\', '\\', 'Backslash', { ctrlKey: true }],
  ['Mod+,', ',', 'Comma', { ctrlKey: true }],
  ['shift+ctrl+-', '_', 'Minus', { ctrlKey: true, shiftKey: true }],
  ['Mod+Shift+1', '!', 'Digit1', { ctrlKey: true, shiftKey: true }],
  ['Ctrl+Shift+`', '~', 'Backquote', { ctrlKey: true, shiftKey: true }],
  ['Ctrl+space', ' ', 'Space', { ctrlKey: true }],
  ['Alt+Left', 'ArrowLeft', 'ArrowLeft', { altKey: true }],
  // A Mac, then German, French and Russian keyboards.
  ['Alt+-', '–', 'Minus', { altKey: true }],
  ['Alt+2', '™', 'Digit2', { altKey: true }],
  ['Alt+-', '-', 'Slash', { altKey: true }],
  ['Ctrl++', '+', 'BracketRight', { ctrlKey: true }],
  ['Mod+,', ',', 'KeyM', { ctrlKey: true }],
  ['Mod+1', '&', 'Digit1', { ctrlKey: true }],
  ['Mod+,', 'б', 'Comma', { ctrlKey: true }],
  ['Mod+S', 'ы', 'KeyS', { ctrlKey: true }],
])('%s is pressed as %s on %s', (written, key, code, modifiers) => {
  expect(chordOf({ key, code, ...modifiers })).toBe(keyOn(false, parseKey(written)));
});

test('Mod takes its place among the modifiers, and what is no key is refused', () => {
  expect(keyOn(true, 'Mod+Ctrl+Shift+K')).toBe('Ctrl+Meta+Shift+K');
  for (const text of ['', 'Ctrl', 'Ctrl+', 'Ctrl+Ctrl+A', 'Hyper+A', 'A+B', 'F25', 'ctrl+k ctrl+s'])
    expect(parseKey(text), text).toBeUndefined();
});

test('typing and editing stay with a field, and a terminal keeps more', () => {
  const kept = (focus, mac, chords) => chords.filter((chord) => isForText(chord, focus, mac));
  const editing = ['A', 'Shift+/', 'Delete', 'Ctrl+V', 'Ctrl+Shift+ArrowLeft'];
  const shells = ['Ctrl+P', 'Ctrl+\\', 'Alt+-', 'Alt+ArrowLeft'];
  const all = [...editing, ...shells, 'F5', 'Shift+F11', 'Ctrl+,', 'Ctrl+`', 'Ctrl+Alt+C', 'Ctrl+Shift+P'];
  expect(kept('field', false, all)).toEqual(editing);
  expect(kept('terminal', false, all)).toEqual([...editing, ...shells]);
  expect(kept('field', true, ['Meta+V', 'Alt+-', 'Alt+ArrowLeft', 'Meta+P'])).toEqual([
    'Meta+V',
    'Alt+-',
    'Alt+ArrowLeft',
  ]);
});
