import { computed, effect, signal } from '@preact/signals';
import { remembered } from './remembered.ts';

export type ThemeChoice = 'system' | 'light' | 'dark';

/** What the gateway wrote into the page. */
function pageScheme(): ThemeChoice {
  const scheme = document.querySelector<HTMLMetaElement>('meta[name=color-scheme]')?.content;
  return scheme === 'light' || scheme === 'dark' ? scheme : 'system';
}

const query = matchMedia('(prefers-color-scheme: dark)');
const systemDark = signal(query.matches);
query.addEventListener('change', () => {
  systemDark.value = query.matches;
});

/** Follows the setting `workbench.theme`. The browser's copy serves until the settings have been read. */
export const themeChoice = remembered<ThemeChoice>('browser', 'shownTheme', 'system');
if (pageScheme() !== 'system') themeChoice.value = pageScheme();
export const dark = computed(() => (themeChoice.value === 'system' ? systemDark.value : themeChoice.value === 'dark'));

effect(() => {
  document.documentElement.style.colorScheme = dark.value ? 'dark' : 'light';
});

const colors = new Map<string, string>();

/** What a design token comes to now, as `rgb()`, for a canvas or a library that can't read `light-dark()`. */
export function tokenColor(token: string): string {
  const key = `${token} ${document.documentElement.style.colorScheme}`;
  const known = colors.get(key);
  if (known) return known;
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.color = `var(--${token})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  colors.set(key, color);
  return color;
}
