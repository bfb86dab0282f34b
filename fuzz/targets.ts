import { code } from './code.ts';
import { output } from './output.ts';
import { settings } from './settings.ts';
import type { Target } from './trial.ts';
import { typed } from './typed.ts';

/** Every parser of our own, by where its input comes from. */
export const targets: Record<string, Target> = { ...settings, ...typed, ...output, ...code };
