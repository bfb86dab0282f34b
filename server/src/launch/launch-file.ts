import type { JSONPath } from 'jsonc-parser';
import { z } from 'zod';
import { messageOf } from '#shared/errors.ts';
import type { FileProblem } from '#shared/launch/overview.ts';
import { type Launch, launchSchema } from '#shared/presets.ts';
import type { Configured } from '../config/configuration.ts';
import { isRecord, type JsoncFile } from '../config/jsonc.ts';
import { variablesIn } from '../presets/variables.ts';
import type { Choice } from './choices.ts';
import type { Member, Reference } from './compounds.ts';
import { type Inputs, readInputs } from './inputs.ts';
import { findAdapter, splitVerbatim } from './plan.ts';
import { forPlatform, PLATFORM } from './platform.ts';
import { faultOfVariable } from './scope.ts';
import { type TaskFile, taskReference } from './tasks/task-file.ts';

const presentation = z
  .object({
    hidden: z.boolean().optional().describe('Leaves it out of the picker.'),
    group: z.string().optional().describe('Entries of one group are listed together.'),
    order: z.number().optional().describe('Its place within its group.'),
  })
  .optional();
type Presentation = z.infer<typeof presentation>;

const preLaunchTask = taskReference.nullish().describe('The task of tasks.json to run first.');

/** The attributes that the gateway acts on, whatever the adapter. */
export const commonAttributes = z.looseObject({
  preLaunchTask,
  postDebugTask: taskReference.nullish().describe('The task of tasks.json to run when the session has ended.'),
  envFile: z
    .union([z.string(), z.array(z.string())], 'expected a path or a list of paths')
    .nullish()
    .describe('A file of NAME=value lines for the environment of the program.'),
  debugServer: z.int().min(1).max(65_535).optional().describe('The port of an adapter that is already running.'),
  presentation,
});

const entrySchema = commonAttributes.extend(launchSchema.shape);

export const compoundSchema = z.looseObject({
  name: z.string().min(1),
  configurations: z
    .array(
      z.union(
        [z.string(), z.object({ name: z.string(), folder: z.string().optional().describe('The name of its root.') })],
        'expected the name of a configuration',
      ),
    )
    .min(1, 'must name at least one configuration')
    .describe('The names of the configurations to start together.'),
  stopAll: z.boolean().optional().describe('Stopping one of them stops the others.'),
  preLaunchTask,
  presentation,
});

type Entry = Choice & { presentation?: Presentation };

/** Those with a group come first, by group and order; the rest stay as they are written. */
function byPresentation({ presentation: a }: Entry, { presentation: b }: Entry): number {
  const last = Number.MAX_SAFE_INTEGER;
  return (
    Number(!a?.group) - Number(!b?.group) ||
    (a?.group ?? '').localeCompare(b?.group ?? '') ||
    (a?.order ?? last) - (b?.order ?? last)
  );
}

/** `.vscode/launch.json`: its configurations and compounds, each valid or with its problem. */
export class LaunchFile {
  readonly inputs: Inputs;
  readonly choices: Entry[] = [];
  /** The choices that are no compounds. */
  readonly configurations: Entry[];
  readonly file: JsoncFile;
  readonly #configured: Configured;
  readonly #tasks: TaskFile;
  /** Each id that is taken, with the number to try for the next entry of that name. */
  readonly #ids = new Map<string, number>();

  constructor(file: JsoncFile, configured: Configured, tasks: TaskFile) {
    this.file = file;
    this.#configured = configured;
    this.#tasks = tasks;
    this.inputs = readInputs(file);
    for (const at of file.places('configurations', 'array')) this.#add(at, (what) => this.#configuration(at, what));
    this.configurations = [...this.choices];
  }

  /** Call it once every root's configurations have been read. `find` gives a member, or why there is none. */
  addCompounds(find: (reference: Reference) => Member | string): void {
    for (const at of this.file.places('compounds', 'array')) this.#add(at, (what) => this.#compound(at, what, find));
    this.choices.sort(byPresentation);
  }

  #add(at: JSONPath, read: (what: string) => Omit<Entry, 'id' | 'label'>): void {
    const written = this.file.value([...at, 'name']);
    const named = typeof written === 'string' && written !== '';
    const name = named ? written : `Entry ${Number(at[1]) + 1}`;
    const id = this.#takeId(name);
    const entry = read(named ? `"${name}"` : name);
    this.choices.push({ ...entry, id, label: id, hidden: entry.presentation?.hidden });
  }

  #takeId(name: string): string {
    let [id, count] = [name, this.#ids.get(name) ?? 2];
    while (this.#ids.has(id)) id = `${name} (${count++})`;
    this.#ids.set(id, 2).set(name, count);
    return id;
  }

  #configuration(at: JSONPath, what: string): Omit<Entry, 'id' | 'label'> {
    const { entry, problem } = this.file.check(at, entrySchema, what, forPlatform(this.file.value(at)));
    if (!entry) return { launches: [], problem };
    this.#checkTasks(at, what, entry);
    return { launches: [entry], presentation: entry.presentation, problem: this.#faultOf(at, what, entry) };
  }

  /** Only reported. The entry stays what F5 runs, rather than another taking its place because of a slip in a task. */
  #checkTasks(at: JSONPath, what: string, entry: Record<string, unknown>): void {
    for (const key of ['preLaunchTask', 'postDebugTask']) {
      try {
        if (entry[key]) this.#tasks.tree(taskReference.parse(entry[key]));
      } catch (error) {
        this.file.report([...at, key], `${what}: ${messageOf(error)}`);
      }
    }
  }

  #faultOf(at: JSONPath, what: string, launch: Launch): FileProblem | undefined {
    const { catalog, pending } = this.#configured;
    const report = (path: JSONPath, message: string): FileProblem => {
      const section = this.file.value([...at, PLATFORM]);
      const overridden = isRecord(section) && String(path[0]) in section;
      return this.file.report([...at, ...(overridden ? [PLATFORM] : []), ...path], `${what}: ${message}`);
    };
    try {
      const waits = pending.some(({ kind, names }) => kind === 'adapters' && names.includes(launch.type));
      if (!waits && !launch.debugServer) findAdapter(catalog, launch.type);
    } catch (error) {
      return report(['type'], messageOf(error));
    }
    for (const { name, at: path } of variablesIn(splitVerbatim(launch).filled)) {
      const fault = faultOfVariable(name, catalog, this.inputs);
      if (fault) return report(path, fault);
    }
    return undefined;
  }

  #compound(at: JSONPath, what: string, find: (reference: Reference) => Member | string): Omit<Entry, 'id' | 'label'> {
    const { entry, problem } = this.file.check(at, compoundSchema, what);
    if (!entry) return { launches: [], problem };
    this.#checkTasks(at, what, entry);
    const members: Member[] = [];
    for (const [index, reference] of entry.configurations.entries()) {
      const member = find(typeof reference === 'string' ? { name: reference } : reference);
      if (typeof member === 'string')
        return { launches: [], problem: this.file.report([...at, 'configurations', index], `${what}: ${member}`) };
      if (!members.some(({ project, launch }) => project === member.project && launch.name === member.launch.name))
        members.push(member);
    }
    const { stopAll, preLaunchTask, presentation } = entry;
    return { launches: [], compound: { members, stopAll, preLaunchTask }, presentation };
  }
}
