import { z } from 'zod';
import { Failure } from '#shared/errors.ts';
import type { FileProblem } from '#shared/launch/overview.ts';
import { failureAt, isRecord, type JsoncFile } from '../../config/jsonc.ts';
import { type Inputs, readInputs, word } from '../inputs.ts';
import { forPlatform, PLATFORM } from '../platform.ts';

/** What tells a task from others, where it has no label. */
const identity = z.object({
  type: z.string().optional().describe('shell, process, npm, typescript, cppbuild or cargo.'),
  script: z.string().optional().describe('For npm: the script of package.json.'),
  path: z.string().optional().describe('For npm: the folder of package.json.'),
  tsconfig: z.string().optional().describe('For typescript: the project to build.'),
  option: z.string().optional().describe('For typescript: "watch".'),
});

export const taskReference = z.union([z.string(), identity], 'expected the label of a task');
export type TaskReference = z.infer<typeof taskReference>;

const argument = z.union(
  [word, z.object({ value: word, quoting: z.enum(['escape', 'strong', 'weak']).default('strong') })],
  'expected a string, or a value with its quoting',
);
export type Argument = z.infer<typeof argument>;

export const taskSchema = identity.extend({
  label: z.string().optional().describe('The name by which configurations and other tasks refer to it.'),
  command: z
    .union([argument, z.array(z.string()).transform((parts) => parts.join(' '))], 'expected a string')
    .optional(),
  args: z.array(argument).optional(),
  options: z
    .object({
      cwd: z.string().optional(),
      env: z.record(z.string(), word.nullable()).optional(),
      shell: z.object({ executable: z.string().optional(), args: z.array(z.string()).optional() }).optional(),
    })
    .optional(),
  dependsOn: z
    .union([taskReference, z.array(taskReference)], 'expected labels of tasks')
    .optional()
    .describe('The tasks to run first.'),
  dependsOrder: z.enum(['parallel', 'sequence']).optional(),
  isBackground: z.boolean().optional().describe('It keeps running; its problem matcher tells when it is ready.'),
  problemMatcher: z.unknown().optional(),
  group: z
    .union([
      z.string(),
      z.object({ kind: z.string().optional(), isDefault: z.union([z.boolean(), z.string()]).optional() }),
    ])
    .optional(),
  presentation: z.object({ reveal: z.string().optional(), focus: z.boolean().optional() }).optional(),
});

export type Task = z.infer<typeof taskSchema> & {
  label: string;
  /** Whether it is the workspace file's, and so runs in the first root whoever asks for it. */
  shared?: boolean;
  /** Places a fault at one of its keys. */
  fault(key: string, message: string): Failure;
};

/** A task, with those that it waits for. */
export interface TaskTree {
  task: Task;
  before: TaskTree[];
}

function labelOf(reference: TaskReference & { label?: unknown; command?: unknown }): string {
  if (typeof reference === 'string') return reference;
  const { label, type, script, path, tsconfig, option, command } = reference;
  if (typeof label === 'string') return label;
  if (type === 'npm') return `npm: ${script}${path ? ` - ${String(path).replace(/\/$/, '')}` : ''}`;
  if (type === 'typescript') return `tsc: ${option ?? 'build'} - ${tsconfig}`;
  return type === 'cargo' ? `rust: cargo ${command}` : String(command ?? 'without a label');
}

/** The tasks that editors detect, which need no entry. */
function detected(label: string): z.infer<typeof taskSchema> | undefined {
  const [, script, path] = /^npm: (.+?)(?: - (.+))?$/.exec(label) ?? [];
  if (script) return { type: 'npm', script, path };
  const [, option, tsconfig] = /^tsc: (build|watch) - (.+)$/.exec(label) ?? [];
  if (tsconfig) return { type: 'typescript', option, tsconfig };
  const [, command] = /^rust: cargo (\w+)$/.exec(label) ?? [];
  return command ? { type: 'cargo', command } : undefined;
}

/** Options add up, from the file's to those of the task's platform section. */
function withOptions(file: JsoncFile, written: unknown): unknown {
  const task = forPlatform(written);
  if (!isRecord(task) || !isRecord(written)) return task;
  const own = [written, written[PLATFORM]].map((layer) => (isRecord(layer) ? layer.options : undefined));
  const layers = [file.value(['options']), file.value([PLATFORM, 'options']), ...own].filter(isRecord);
  const env = Object.assign({}, ...layers.map((layer) => layer.env));
  return { label: task.taskName, ...task, options: Object.assign({}, ...layers, { env }) };
}

/** `.vscode/tasks.json`. */
export class TaskFile {
  readonly file: JsoncFile;
  readonly inputs: Inputs;
  readonly #tasks: Task[] = [];
  readonly #broken = new Map<string, FileProblem>();

  /** `common` has the workspace file's tasks, which serve where this file has none of that label. */
  constructor(file: JsoncFile, common?: TaskFile) {
    this.file = file;
    this.inputs = new Map([...(common?.inputs ?? []), ...readInputs(file)]);
    for (const at of file.places('tasks', 'array')) {
      const written = withOptions(file, file.value(at));
      const label = labelOf(isRecord(written) ? written : {});
      const what = `The task "${label}"`;
      const { entry, problem } = file.check(at, taskSchema, what, written);
      const fault = (key: string, message: string): Failure =>
        failureAt(file.problemAt([...at, key], `${what} ${message}`));
      if (entry) this.#tasks.push({ ...entry, label, fault });
      else this.#broken.set(label, problem);
    }
    if (!common) return;
    const own = new Set([...this.#tasks.map(({ label }) => label), ...this.#broken.keys()]);
    for (const task of common.#tasks) if (!own.has(task.label)) this.#tasks.push({ ...task, shared: true });
    for (const [label, problem] of common.#broken) if (!own.has(label)) this.#broken.set(label, problem);
  }

  /** Fails if the task or any that it depends on is missing or not valid, or if they form a cycle. */
  tree(reference: TaskReference, known = new Map<string, TaskTree>(), way: Task[] = []): TaskTree {
    const task = this.#find(labelOf(reference), way.at(-1));
    const start = way.findIndex(({ label }) => label === task.label);
    if (start >= 0)
      throw task.fault(
        'dependsOn',
        `depends on itself: ${[...way.slice(start), task].map(({ label }) => label).join(' → ')}.`,
      );
    const tree = known.get(task.label) ?? {
      task,
      before: [task.dependsOn ?? []].flat().map((other) => this.tree(other, known, [...way, task])),
    };
    known.set(task.label, tree);
    return tree;
  }

  #find(label: string, dependent: Task | undefined): Task {
    if (label === '${defaultBuildTask}') return this.#defaultBuild();
    const written =
      this.#tasks.find((task) => task.label === label) ??
      this.#tasks.find((task) => labelOf({ ...task, label: undefined }) === label || `C/C++: ${task.label}` === label);
    if (written) return written;
    const broken = this.#broken.get(label);
    if (broken) throw failureAt(broken);
    const found = detected(label);
    if (found)
      return { ...found, label, fault: (_, message) => new Failure('bad-request', `The task "${label}" ${message}`) };
    if (dependent) throw dependent.fault('dependsOn', `depends on "${label}", and there is no such task.`);
    const labels = this.#tasks.map((task) => `"${task.label}"`).join(', ');
    throw this.#missing(`There is no task "${label}" in ${this.file.path}.${labels && ` It has ${labels}.`}`);
  }

  #defaultBuild(): Task {
    const builds = this.#tasks.filter(({ group }) => (typeof group === 'object' ? group.kind : group) === 'build');
    const marked = builds.find(({ group }) => typeof group === 'object' && group.isDefault === true);
    const task = marked ?? (builds.length === 1 ? builds[0] : undefined);
    if (task) return task;
    throw this.#missing(`No task in ${this.file.path} has "group": { "kind": "build", "isDefault": true }.`);
  }

  #missing(message: string): Failure {
    const [problem] = this.file.problems;
    return new Failure('not-found', message, { detail: problem && failureAt(problem).message });
  }
}

/** Each task of a tree, once. */
export function tasksOf(tree: TaskTree, found = new Set<Task>()): Set<Task> {
  if (found.has(tree.task)) return found;
  found.add(tree.task);
  for (const other of tree.before) tasksOf(other, found);
  return found;
}
