// Finds a compound's members, which may be in any root.
import { sources } from '#shared/launch/paths.ts';
import type { Launch } from '#shared/presets.ts';
import { noRootNamed, rootNamed } from '../files/roots.ts';
import type { Choice } from './choices.ts';
import type { Project } from './project.ts';

export interface Reference {
  name: string;
  folder?: string | undefined;
}

/** A configuration, with the project that it runs in. */
export interface Member {
  project: Project;
  launch: Launch;
}

/** Gives the member, or why there is none. A bare name is looked for in the compound's own file first. */
export function memberOf(own: Project, { name, folder }: Reference): Member | string {
  const { roots = [] } = own.place;
  const named = folder === undefined ? undefined : rootNamed(roots, folder);
  // One root of such a workspace may be opened alone, under another name.
  if (folder !== undefined && !named && roots.length > 1) return noRootNamed(roots, folder);
  const searched = own.all.filter(
    ({ source, place }) => !named || (source === sources.launchFile && place.root === named.path),
  );
  const found = searched.flatMap((project) =>
    project.launchFile.configurations.filter(({ id }) => id === name).map((choice) => ({ project, choice })),
  );
  const [first, second] = found.some(({ project }) => project === own)
    ? found.filter(({ project }) => project === own)
    : found;
  if (!first) return `There is no configuration named "${name}"${named ? ` in ${named.name}` : ''}.`;
  if (second)
    return `Several roots have a configuration "${name}". Write ${JSON.stringify({ name, folder: second.project.name })}.`;
  const [launch] = first.choice.launches;
  if (!launch || first.choice.problem) return `Its configuration "${name}" is not valid.`;
  return { project: first.project, launch: { ...launch, name } };
}

/** What a choice of `project` starts. */
export function membersOf(project: Project, { launches, compound }: Choice): Member[] {
  return compound?.members ?? launches.map((launch) => ({ project, launch }));
}
