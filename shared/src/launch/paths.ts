/** The workspace's settings files, from its root. */
export const settingsPaths = {
  launch: '.vscode/launch.json',
  tasks: '.vscode/tasks.json',
  settings: '.vscode/settings.json',
  config: '.stillpoint/config.json',
} as const;

/** The sources of the picker's choices that the page treats specially. */
export const sources = { launchFile: 'launch.json', currentFile: 'file', scripts: 'package.json' } as const;

/** Whether a file says how programs are launched. */
export function isSettingsFile(path: string): boolean {
  const { launch, tasks, config } = settingsPaths;
  return [launch, tasks, config].some((name) => path.replaceAll('\\', '/').endsWith(`/${name}`));
}
