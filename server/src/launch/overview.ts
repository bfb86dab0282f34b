// What the page needs to know before a start. Nothing here runs anything of the workspace's.
import type { ChoiceInfo, FileProblem, LaunchOverview, StartNeeds, Template } from '#shared/launch/overview.ts';
import { sources } from '#shared/launch/paths.ts';
import type { Catalog } from '../presets/catalog.ts';
import { substitute, variablesAt, variablesIn } from '../presets/variables.ts';
import { type Choice, choiceSources, findChoice } from './choices.ts';
import { membersOf } from './compounds.ts';
import { type Inputs, PICK_PROCESS, processOptions, questionFor } from './inputs.ts';
import { pendingFor } from './plan.ts';
import type { Project } from './project.ts';
import { variableParts } from './tasks/command.ts';
import { type Task, taskReference, tasksOf } from './tasks/task-file.ts';

interface Used {
  name: string;
  inputs: Inputs;
}

function usedIn(value: unknown, { inputs }: { inputs: Inputs }): Used[] {
  return variablesIn(value).map(({ name }) => ({ name, inputs }));
}

function tasksBehind({ taskFile }: Project, reference: unknown): Task[] {
  try {
    return reference ? [...tasksOf(taskFile.tree(taskReference.parse(reference)))] : [];
  } catch {
    // The start will say what is wrong with it.
    return [];
  }
}

function needsOfChoice(own: Project, choice: Choice): StartNeeds {
  const members = membersOf(own, choice);
  const inTasks = (project: Project, references: unknown[]): Used[] =>
    usedIn(references.flatMap((reference) => tasksBehind(project, reference)).map(variableParts), project.taskFile);
  const used = [
    ...members.flatMap(({ project, launch }) => usedIn(launch, project.launchFile)),
    ...inTasks(own, [choice.compound?.preLaunchTask]),
    ...members.flatMap(({ project, launch }) => inTasks(project, [launch.preLaunchTask, launch.postDebugTask])),
  ];
  const asked = used.flatMap(({ name, inputs }) => questionFor(name, inputs) ?? []);
  return {
    approvals: [...new Set(members.flatMap(({ project, launch }) => pendingFor(project, launch.type)))],
    questions: asked.filter((one, index) => asked.findIndex(({ variable }) => variable === one.variable) === index),
    selection: used.some(({ name }) => name === 'selectedText'),
  };
}

/** `current` is the project of the file in the editor. */
export async function overviewOf(current: Project, missing: FileProblem[]): Promise<LaunchOverview> {
  const { all, combined } = current;
  const ofRoots = all.filter(({ source }) => source === sources.launchFile);
  const groups = [
    ...all.map((project) => [project.source, project] as const),
    [sources.currentFile, current] as const,
    ...ofRoots.map((project) => [sources.scripts, project] as const),
  ];
  const listed = await Promise.all(
    groups.map(async ([source, project]) => {
      const found = (await choiceSources.get(source)?.(project)) ?? [];
      return found.filter(({ hidden }) => !hidden).map((choice) => ({ source, project, choice }));
    }),
  );
  const choices = listed.flat().map(({ source, project, choice }, _, others): ChoiceInfo => {
    const { id, label, problem } = choice;
    const { approvals, questions, selection } = needsOfChoice(project, choice);
    const hasRoot = ofRoots.length > 1 && (source === sources.launchFile || source === sources.scripts);
    const twin = others.some((other) => other.project !== project && other.choice.label === label);
    return {
      source,
      root: hasRoot ? project.place.root : undefined,
      id,
      label: twin ? `${label} (${project.name})` : label,
      problem,
      asks: selection || approvals.length + questions.length > 0,
    };
  });
  const problems = all.flatMap(({ launchFile, taskFile }) => [
    ...launchFile.file.problems.toSorted((a, b) => a.line - b.line),
    ...taskFile.file.problems,
  ]);
  // A slip in the workspace file's syntax is found with each of its parts.
  const distinct = new Map([...problems, ...combined.problems, ...missing].map((one) => [JSON.stringify(one), one]));
  return { choices, problems: [...distinct.values()], approvals: combined.pending };
}

export async function needsOf(project: Project): Promise<StartNeeds> {
  const needs = needsOfChoice(project, await findChoice(project, project.request));
  const variables = variablesAt(project.place, project.catalog);
  const questions = needs.questions.map(async (question) => ({
    ...question,
    default: await substitute(question.default, variables).catch(() => question.default),
    options: PICK_PROCESS.test(question.variable) ? await processOptions() : question.options,
  }));
  return { ...needs, questions: await Promise.all(questions) };
}

/** What "Add Configuration" offers: each adapter's templates or, failing those, what its languages run. */
export function templatesOf({ adapters, languages }: Catalog): Template[] {
  const defaults = [...languages.values()].flatMap(({ configurations = [] }) => configurations);
  return [...adapters].flatMap(([type, { name: adapter = type, templates }]) => {
    const own = defaults.find((launch) => launch.type === type) ?? {
      type,
      request: 'launch' as const,
      program: '${file}',
    };
    return (templates ?? [{ ...own, name: `${adapter}: current file` }]).map((launch) => ({ adapter, launch }));
  });
}
