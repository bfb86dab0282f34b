import type { FileProblem } from './launch/overview.ts';

/** The settings that Stillpoint itself reads, with their defaults. Names and values are VS Code's where it has them. */
export const defaultSettings = {
  'workbench.theme': 'system' as 'system' | 'light' | 'dark',
  'editor.fontSize': 13,
  'editor.wordWrap': 'off' as 'off' | 'on',
  'editor.formatOnSave': false,
  'editor.inlayHints.enabled': 'on' as 'on' | 'off' | 'onUnlessPressed' | 'offUnlessPressed',
  'editor.codeLens': true,
  'editor.semanticHighlighting.enabled': true,
  'files.autoSave': 'off' as 'off' | 'afterDelay' | 'onFocusChange',
  'files.autoSaveDelay': 1000,
  /** Keys by command id, spelt as `parseKey` gives them. */
  keybindings: {} as Record<string, string[]>,
};

export type Settings = typeof defaultSettings;

export const fontSizes = { least: 6, most: 72 };

export type Origin = Pick<FileProblem, 'path' | 'line'>;

export interface SettingsInForce {
  values: Settings;
  /** Where each value that is no default was written. */
  origins: Partial<Record<keyof Settings, Origin>>;
}

/** The body of `api/settings`. See `docs/api.md`. */
export interface SettingsReport extends SettingsInForce {
  /** What holds for the files of each root, by its path. */
  roots: Record<string, SettingsInForce>;
  /** The true path of the user's file, which may not exist yet. */
  userFile: string;
  /** The line of each key binding in it. Only a page knows which commands there are. */
  bindingLines: Record<string, number>;
  problems: FileProblem[];
}
