/** The settings that Stillpoint itself reads, with their defaults. Names and values are VS Code's where it has them. */
export const defaultSettings = {
  'workbench.theme': 'system' as 'system' | 'light' | 'dark',
  'editor.fontSize': 13,
  'editor.wordWrap': 'off' as 'off' | 'on',
  'editor.formatOnSave': false,
  'files.autoSave': 'off' as 'off' | 'afterDelay' | 'onFocusChange',
  'files.autoSaveDelay': 1000,
};

export type Settings = typeof defaultSettings;
