import type { ITheme } from '@xterm/xterm';
import { tokenColor } from '../../shell/theme.ts';

const COLOURS = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White'] as const;

/** The design tokens as they are now. */
export function currentTheme(): ITheme {
  const theme: ITheme = {
    background: tokenColor('surface'),
    foreground: tokenColor('text'),
    cursor: tokenColor('accent'),
    cursorAccent: tokenColor('surface'),
    selectionBackground: tokenColor('accent'),
    selectionInactiveBackground: tokenColor('muted'),
  };
  for (const colour of COLOURS) {
    const name = colour.toLowerCase() as Lowercase<typeof colour>;
    theme[name] = theme[`bright${colour}`] = tokenColor(`ansi-${name}`);
  }
  theme.brightBlack = tokenColor('muted');
  return theme;
}
