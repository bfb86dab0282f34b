import { computed, effect, signal } from '@preact/signals';
import { remembered } from './remembered.ts';

export type ThemeChoice = 'system' | 'light' | 'dark';

const query = matchMedia('(prefers-color-scheme: dark)');
const systemDark = signal(query.matches);
query.addEventListener('change', () => {
  systemDark.value = query.matches;
});

export const themeChoice = remembered<ThemeChoice>('browser', 'theme', 'system');
export const dark = computed(() => (themeChoice.value === 'system' ? systemDark.value : themeChoice.value === 'dark'));

effect(() => {
  document.documentElement.style.colorScheme = dark.value ? 'dark' : 'light';
});
