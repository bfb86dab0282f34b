/** The workspace's settings files, from its root. */
export const settingsPaths = {
  launch: '.vscode/launch.json',
  tasks: '.vscode/tasks.json',
  settings: '.vscode/settings.json',
  config: '.stillpoint/config.json',
} as const;

/** The sources of the picker's choices that the page treats specially. */
export const sources = {
  launchFile: 'launch.json',
  workspaceFile: 'workspace',
  currentFile: 'file',
  scripts: 'package.json',
} as const;

export function isWorkspaceFile(path: string): boolean {
  return path.endsWith('.code-workspace');
}

/** Which of a workspace's settings files a path is, if any. */
export function settingsKindOf(path: string): keyof typeof settingsPaths | 'workspace' | undefined {
  if (isWorkspaceFile(path)) return 'workspace';
  const kinds = Object.keys(settingsPaths) as (keyof typeof settingsPaths)[];
  return kinds.find((kind) => path.replaceAll('\\', '/').endsWith(`/${settingsPaths[kind]}`));
}
