import type { ITheme } from '@xterm/xterm';

const COLOURS = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White'] as const;

/** The design tokens as they are now. xterm.js can't read `var()` or `light-dark()`, so an element resolves them. */
export function currentTheme(): ITheme {
  const probe = document.body.appendChild(document.createElement('i'));
  const token = (name: string): string => {
    probe.style.color = `var(--${name})`;
    return getComputedStyle(probe).color;
  };
  const theme: ITheme = {
    background: token('surface'),
    foreground: token('text'),
    cursor: token('accent'),
    cursorAccent: token('surface'),
    selectionBackground: token('accent'),
    selectionInactiveBackground: token('muted'),
  };
  for (const colour of COLOURS) {
    const name = colour.toLowerCase() as Lowercase<typeof colour>;
    theme[name] = theme[`bright${colour}`] = token(`ansi-${name}`);
  }
  theme.brightBlack = token('muted');
  probe.remove();
  return theme;
}
