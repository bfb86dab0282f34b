// What the page needs to know before a start. Nothing here runs anything of the workspace's.
import type { ChoiceInfo, LaunchOverview, StartNeeds, Template } from '#shared/launch/overview.ts';
import type { Catalog } from '../presets/catalog.ts';
import { substitute, variablesAt, variablesIn } from '../presets/variables.ts';
import { type Choice, choiceSources, findChoice } from './choices.ts';
import { PICK_PROCESS, processOptions, questionFor } from './inputs.ts';
import { pendingFor } from './plan.ts';
import type { Project } from './project.ts';
import { variableParts } from './tasks/command.ts';
import { type Task, taskReference, tasksOf } from './tasks/task-file.ts';

function tasksBehind({ taskFile }: Project, reference: unknown): Task[] {
  try {
    return reference ? [...tasksOf(taskFile.tree(taskReference.parse(reference)))] : [];
  } catch {
    // The start will say what is wrong with it.
    return [];
  }
}

function needsOfChoice(project: Project, { launches, compound }: Choice): StartNeeds {
  const references = [compound?.preLaunchTask, ...launches.flatMap((one) => [one.preLaunchTask, one.postDebugTask])];
  const tasks = references.flatMap((reference) => tasksBehind(project, reference));
  const used = [
    ...variablesIn(launches).map(({ name }) => ({ name, inputs: project.launchFile.inputs })),
    ...variablesIn(tasks.map(variableParts)).map(({ name }) => ({ name, inputs: project.taskFile.inputs })),
  ];
  const asked = used.flatMap(({ name, inputs }) => questionFor(name, inputs) ?? []);
  return {
    approvals: [...new Set(launches.flatMap(({ type }) => pendingFor(project, type)))],
    questions: asked.filter((one, index) => asked.findIndex(({ variable }) => variable === one.variable) === index),
    selection: used.some(({ name }) => name === 'selectedText'),
  };
}

export async function overviewOf(project: Project): Promise<LaunchOverview> {
  const choices: ChoiceInfo[] = [];
  for (const [source, list] of choiceSources) {
    for (const choice of await list(project)) {
      const { id, label, problem, hidden } = choice;
      const { approvals, questions, selection } = needsOfChoice(project, choice);
      if (!hidden)
        choices.push({ source, id, label, problem, asks: selection || approvals.length + questions.length > 0 });
    }
  }
  const { launchFile, taskFile, problems, pending } = project;
  const ofLaunches = launchFile.file.problems.toSorted((a, b) => a.line - b.line);
  return { choices, problems: [...ofLaunches, ...taskFile.file.problems, ...problems], approvals: pending };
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
