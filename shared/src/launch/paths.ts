/** The workspace's settings files, from its root. */
export const settingsPaths = {
  launch: '.vscode/launch.json',
  tasks: '.vscode/tasks.json',
  settings: '.vscode/settings.json',
  config: '.stillpoint/config.json',
} as const;
