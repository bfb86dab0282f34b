import { signal } from '@preact/signals';
import { defaultSettings, type Settings } from '#shared/settings.ts';

/** The settings in force. */
export const settings = signal<Settings>(defaultSettings);
