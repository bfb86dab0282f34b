import { setMaxListeners } from 'node:events';
import { messageOf } from '#shared/errors.ts';
import { sources } from '#shared/launch/paths.ts';
import type { Run } from '../../debug/job.ts';
import type { Command } from '../../process/child.ts';
import { within } from '../../process/deadline.ts';
import type { Terminals } from '../../terminal/terminals.ts';
import type { Project } from '../project.ts';
import { commandOf } from './command.ts';
import { Execution } from './execution.ts';
import { type Task, type TaskReference, type TaskTree, tasksOf } from './task-file.ts';
import { isBackground, watchingOf } from './watching.ts';

/** A session waits this long for its `postDebugTask`, which then goes on in its terminal. */
const AFTER_MS = 10_000;
/** How long a `postDebugTask` may hold up the gateway's exit. */
const CLOSING_MS = 2000;

type Waiting = Pick<Run, 'signal' | 'log' | 'showing'>;

function homeOf(task: Task, project: Project): Project {
  return (task.shared && project.all.find(({ source }) => source === sources.workspaceFile)) || project;
}

/** Roots may have tasks with one label. */
function keyOf(task: Task, project: Project): string {
  return JSON.stringify([homeOf(task, project).taskFile.file.path, task.label]);
}

/** Runs a workspace's tasks. One that is under way is joined, not started again. */
export class TaskRunner {
  readonly #terminals: Terminals;
  /** By `keyOf`. */
  readonly #running = new Map<string, { definition: string; execution: Execution }>();
  readonly #closed = new AbortController();

  constructor(terminals: Terminals) {
    this.#terminals = terminals;
  }

  /** Runs a task after those that it depends on, leaving out those in `done` and adding to them. */
  async run(project: Project, reference: TaskReference, run: Waiting, done: Set<string>): Promise<void> {
    const root = project.taskFile.tree(reference);
    // Every fault is found before anything runs.
    const commands = new Map<Task, Command | undefined>();
    for (const task of tasksOf(root)) commands.set(task, await commandOf(task, homeOf(task, project)));

    const failed = new AbortController();
    const signal = AbortSignal.any([run.signal, failed.signal]);
    setMaxListeners(0, signal);
    const visits = new Map<TaskTree, Promise<void>>();
    const perform = async ({ task, before }: TaskTree): Promise<void> => {
      if (task.dependsOrder === 'sequence') for (const other of before) await visit(other);
      else await Promise.all(before.map(visit));
      signal.throwIfAborted();
      const command = commands.get(task);
      if (!command || done.has(keyOf(task, project))) return;
      await run.showing(`Task: ${task.label}`, this.#execute(task, command, project, { signal, log: run.log }));
      done.add(keyOf(task, project));
    };
    const visit = (tree: TaskTree): Promise<void> => {
      const visiting = visits.get(tree) ?? perform(tree);
      visits.set(tree, visiting);
      return visiting;
    };
    try {
      await visit(root);
    } catch (error) {
      failed.abort();
      await Promise.allSettled(visits.values());
      throw error;
    }
  }

  /** Runs a `postDebugTask`. Nothing depends on it, so its failure is only told. */
  async runAfter(project: Project, reference: TaskReference, log: Run['log']): Promise<void> {
    const { signal } = this.#closed;
    const work = this.run(project, reference, { signal, log, showing: (_, shown) => shown }, new Set()).catch(
      (error: unknown) => signal.aborted || log('stderr', `${messageOf(error)}\n`),
    );
    await within(AFTER_MS, work);
  }

  /** Ends every task, once `sessions` have ended and run theirs, or after a short time. */
  async close(sessions: Promise<unknown>): Promise<void> {
    await within(CLOSING_MS, sessions);
    this.#closed.abort();
    await Promise.all([sessions, ...[...this.#running.values()].map(({ execution }) => execution.stop())]);
  }

  async #execute(task: Task, command: Command, project: Project, run: Pick<Run, 'signal' | 'log'>): Promise<void> {
    const { label, presentation } = task;
    const background = isBackground(task);
    const watching = background ? watchingOf(task) : undefined;
    const definition = JSON.stringify([command, background, task.problemMatcher]);
    const earlier = this.#running.get(keyOf(task, project));
    let execution = earlier?.execution;
    if (!execution || execution.ending || earlier?.definition !== definition) {
      run.log('notice', `Running the task "${label}".`);
      // The old one may hold a port; one that ends by itself may have others waiting for it.
      const cleared = background || execution?.ending ? execution?.stop() : undefined;
      // Its output also shows in the console, so the terminal comes forward only if it asks for the keyboard.
      const open = () => this.#terminals.open({ title: label, command, quiet: !presentation?.focus });
      execution = new Execution(label, Promise.resolve(cleared).then(open), watching);
      this.#running.set(keyOf(task, project), { definition, execution });
      if (background && !watching)
        run.log('notice', `"${label}" has no problem matcher with an "endsPattern", so nothing waits for it.`);
    }
    await execution.noticeSave(project.savedAt);
    await (background && !watching ? execution.started() : execution.wait(run));
  }
}
