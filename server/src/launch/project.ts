import { join } from 'node:path';
import { settingsPaths } from '#shared/launch/paths.ts';
import type { StartRequest } from '#shared/launch/start.ts';
import type { Configuration, Configured } from '../config/configuration.ts';
import { JsoncFile } from '../config/jsonc.ts';
import type { Workspace } from '../files/workspace.ts';
import { LaunchFile } from './launch-file.ts';
import type { Scope } from './scope.ts';
import { TaskFile } from './tasks/task-file.ts';

export interface ProjectOptions {
  workspace: Workspace;
  configuration: Configuration;
  stateDir: string;
}

/** All that a start depends on, as the files have it at one moment. */
export interface Project extends Configured, Scope {
  launchFile: LaunchFile;
  taskFile: TaskFile;
  savedAt: Workspace['savedAt'];
}

export async function readProject(options: ProjectOptions, request: StartRequest): Promise<Project> {
  const { workspace, configuration, stateDir } = options;
  const { root } = workspace;
  const read = (path: string): Promise<JsoncFile> => JsoncFile.read(join(root, path), path);
  const [configured, launch, tasks, settings] = await Promise.all([
    configuration.load(),
    read(settingsPaths.launch),
    read(settingsPaths.tasks),
    read(settingsPaths.settings),
  ]);
  // A library's source in the editor must not keep a configuration that doesn't use it from starting.
  const file =
    request.file === undefined ? undefined : await workspace.resolveInside(request.file).catch(() => undefined);
  const taskFile = new TaskFile(tasks);
  return {
    ...configured,
    request,
    settings,
    place: { root, file, stateDir },
    launchFile: new LaunchFile(launch, configured, taskFile),
    taskFile,
    savedAt: workspace.savedAt,
  };
}
