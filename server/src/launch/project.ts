import { Failure } from '#shared/errors.ts';
import type { RootInfo } from '#shared/files/api.ts';
import { settingsPaths, sources } from '#shared/launch/paths.ts';
import type { StartRequest, Target } from '#shared/launch/start.ts';
import type { Combined, Configuration, Configured } from '../config/configuration.ts';
import type { JsoncFile } from '../config/jsonc.ts';
import { noRootNamed, rootNamed } from '../files/roots.ts';
import type { Workspace } from '../files/workspace.ts';
import { layersOf, readLayers } from '../settings/layers.ts';
import { memberOf } from './compounds.ts';
import { LaunchFile } from './launch-file.ts';
import type { Scope } from './scope.ts';
import { TaskFile } from './tasks/task-file.ts';

export interface ProjectOptions {
  workspace: Workspace;
  configuration: Configuration;
  stateDir: string;
}

/** All that a start in one root depends on, as the files have it at one moment. */
export interface Project extends Configured, Scope {
  /** Whose configurations these are: a root's, or the workspace file's, which run in the first root. */
  source: typeof sources.launchFile | typeof sources.workspaceFile;
  /** The root's name, or `workspace`. */
  name: string;
  launchFile: LaunchFile;
  taskFile: TaskFile;
  savedAt: Workspace['savedAt'];
  /** Every project of the workspace, this one among them, in the picker's order. */
  all: Project[];
  combined: Combined;
}

export function sourceOf({ source, configuration }: Target): string {
  return source ?? (configuration === undefined ? sources.currentFile : sources.launchFile);
}

/** The root that a request is about. */
function rootFor(workspace: Workspace, target: Target, file: string | undefined): RootInfo {
  const { roots } = workspace;
  const { root } = target;
  if (root === undefined) {
    const byFile = sourceOf(target) === sources.currentFile || sourceOf(target) === sources.scripts;
    return (byFile && file && workspace.rootOf(file)) || roots[0];
  }
  const found = roots.find(({ path }) => path === root) ?? rootNamed(roots, root);
  if (!found) throw new Failure('not-found', noRootNamed(roots, root));
  return found;
}

/** Reads every root, since a compound may reach into any, and gives the project that the request is about. */
export async function readProject(options: ProjectOptions, request: StartRequest): Promise<Project> {
  const { workspace, configuration, stateDir } = options;
  const { roots, savedAt } = workspace;
  const readRoot = ({ path }: RootInfo): Promise<[JsoncFile, JsoncFile]> =>
    Promise.all([workspace.read(path, settingsPaths.launch), workspace.read(path, settingsPaths.tasks)]);
  const [combined, layers, sharedLaunch, sharedTasks, files] = await Promise.all([
    configuration.load(),
    readLayers(options),
    workspace.readSection('launch'),
    workspace.readSection('tasks'),
    Promise.all(roots.map(async (root) => [root, ...(await readRoot(root))] as const)),
  ]);
  // A library's source in the editor must not keep a configuration that doesn't use it from starting.
  const file =
    request.file === undefined ? undefined : await workspace.resolveInside(request.file).catch(() => undefined);

  const all: Project[] = [];
  const add = (source: Project['source'], name: string, root: string, launch: JsoncFile, taskFile: TaskFile): void => {
    const configured = combined.roots.get(root) ?? combined;
    const launchFile = new LaunchFile(launch, configured, taskFile);
    const scope = { request, settings: layersOf(layers, root), place: { root, roots, file, stateDir } };
    all.push({ ...configured, ...scope, source, name, launchFile, taskFile, savedAt, all, combined });
  };
  const common = sharedTasks && new TaskFile(sharedTasks);
  if (sharedLaunch && common) add(sources.workspaceFile, 'workspace', workspace.root, sharedLaunch, common);
  for (const [{ name, path }, launch, tasks] of files)
    add(sources.launchFile, name, path, launch, new TaskFile(tasks, common));
  for (const project of all) project.launchFile.addCompounds((reference) => memberOf(project, reference));

  const { path } = rootFor(workspace, request, file);
  const source = request.source === sources.workspaceFile ? request.source : sources.launchFile;
  const found = all.find((project) => project.source === source && project.place.root === path);
  if (!found) throw new Failure('not-found', 'No workspace file is open, so it has no configurations.');
  return found;
}
