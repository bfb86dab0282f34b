// What the launch picker lists, and what a start can name.
import { basename } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { ChoiceInfo } from '#shared/launch/overview.ts';
import { sources } from '#shared/launch/paths.ts';
import type { Target } from '#shared/launch/start.ts';
import type { Launch } from '#shared/presets.ts';
import { failureAt } from '../config/jsonc.ts';
import { type Catalog, languageOf } from '../presets/catalog.ts';
import { substitute, variablesAt } from '../presets/variables.ts';
import type { Member } from './compounds.ts';
import { forPackageScripts } from './package-scripts.ts';
import { type Project, sourceOf } from './project.ts';
import type { TaskReference } from './tasks/task-file.ts';
import { testLaunch } from './test-file.ts';

export interface Choice extends Omit<ChoiceInfo, 'source' | 'root' | 'asks'> {
  /** One, or none for a compound or an entry that can't be read. */
  launches: Launch[];
  compound?: { members: Member[]; stopAll?: boolean | undefined; preLaunchTask?: TaskReference | null | undefined };
  hidden?: boolean | undefined;
}

async function forCurrentFile({ place, catalog }: Project): Promise<Choice[]> {
  const { file } = place;
  if (!file) return [];
  const variables = variablesAt(place, catalog);
  const configurations = languageOf(catalog, file)?.configurations ?? [];
  const choices = await Promise.all(
    configurations.map(async (launch, index) => {
      const named = await substitute(launch.name, variables).catch(() => launch.name);
      const label = index === 0 ? basename(file) : named;
      return { id: launch.name, label, launches: [{ ...launch, name: label }] };
    }),
  );
  const [plain, ...others] = choices;
  const tests = await testLaunch(place);
  if (!plain || !tests) return choices;
  // The tests take the id of the language's first choice, which means whatever suits the open file.
  const alone = { ...plain, id: 'without-runner', label: `${plain.label} (without a test runner)` };
  return [{ id: plain.id, label: tests.name, launches: [tests] }, alone, ...others];
}

/** A source only reads: nothing may run because a list is shown. */
export const choiceSources = new Map<string, (project: Project) => Promise<Choice[]>>([
  [sources.launchFile, async ({ launchFile }) => launchFile.choices],
  [sources.workspaceFile, async ({ launchFile }) => launchFile.choices],
  [sources.currentFile, forCurrentFile],
  [sources.scripts, forPackageScripts],
]);

function noDebugger(catalog: Catalog, file: string | undefined): Failure {
  if (!file) return new Failure('wrong-state', 'Open a program from the file tree, then start again.');
  const known = [...catalog.languages.values()].flatMap(({ extensions, configurations }) =>
    configurations?.length ? extensions.slice(0, 1) : [],
  );
  return new Failure(
    'unsupported',
    `There is no debugger for ${basename(file)}. Open a program (${known.join(', ')}) and start again.`,
  );
}

/** The choice that a start names, or the reason why it can't start. */
export async function findChoice(project: Project, target: Target): Promise<Choice> {
  const source = sourceOf(target);
  const all = (await choiceSources.get(source)?.(project)) ?? [];
  const choice = all.find(({ id }) => id === (target.configuration ?? id));
  if (choice?.problem) throw failureAt(choice.problem);
  if (choice) return choice;
  if (source === sources.currentFile && all.length === 0) throw noDebugger(project.catalog, project.place.file);
  const [broken] = source === project.source ? project.launchFile.file.problems : [];
  throw new Failure('not-found', `There is no configuration named "${target.configuration}" in ${source}.`, {
    detail: broken && failureAt(broken).message,
  });
}
