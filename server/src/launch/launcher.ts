import { sources } from '#shared/launch/paths.ts';
import type { StartRequest } from '#shared/launch/start.ts';
import type { Launch } from '#shared/presets.ts';
import { validate } from '#shared/validate.ts';
import { needsApproval } from '../config/configuration.ts';
import type { Job, Run } from '../debug/job.ts';
import type { Terminals } from '../terminal/terminals.ts';
import { findChoice, sourceOf } from './choices.ts';
import { commonAttributes } from './launch-file.ts';
import { adapterFor, makePlan, pendingFor, resolveAdapter } from './plan.ts';
import { type Project, type ProjectOptions, readProject } from './project.ts';
import { TaskRunner } from './tasks/runner.ts';
import type { TaskReference } from './tasks/task-file.ts';

export interface LauncherOptions extends ProjectOptions {
  terminals: Terminals;
}

/** What the jobs of one start have in common. It holds for their first run only. */
interface Together {
  preLaunchTask?: TaskReference | null | undefined;
  /** The tasks that have run, which no other job need run again. */
  done: Set<string>;
}

/** Turns what a user asks to start into jobs for sessions. */
export class Launcher {
  readonly #options: LauncherOptions;
  readonly #tasks: TaskRunner;

  constructor(options: LauncherOptions) {
    this.#options = options;
    this.#tasks = new TaskRunner(options.terminals);
  }

  /** One job, or several for a compound. */
  async jobs(request: StartRequest): Promise<Job[]> {
    const ofFile = sourceOf(request) === sources.currentFile;
    if (ofFile && request.file !== undefined) await this.#options.workspace.resolveInside(request.file);
    const project = await readProject(this.#options, request);
    const { launches, compound } = await findChoice(project, request);
    const together = { preLaunchTask: compound?.preLaunchTask, done: new Set<string>() };
    return launches.map((launch) => {
      // A member is found by its own name, so that it restarts whatever has become of the others.
      const target = compound ? { ...request, configuration: launch.name } : request;
      const again = async (now: Project): Promise<Launch> => (await findChoice(now, target)).launches[0] ?? launch;
      const job = this.#job(project, launch, again, together);
      const plan: Job['plan'] = async (run) => ({ ...(await job.plan(run)), quietTerminal: ofFile });
      return { ...job, plan, stopsWith: compound?.stopAll ? together : undefined };
    });
  }

  /** For a configuration that a DAP client sent. It gets the same defaults, variables and building as any other. */
  async jobFor(launch: Launch): Promise<Job> {
    return this.#job(await readProject(this.#options, {}), launch, async () => launch, { done: new Set() });
  }

  /** A job whose plan only names an adapter, for a DAP client that has yet to say what to launch. */
  async adapterJob(type: string): Promise<Job> {
    const project = await readProject(this.#options, {});
    const found = adapterFor(project, { name: type, type, request: 'launch' });
    const about = { name: type, type: found[0], request: 'launch' } as const;
    return {
      ...about,
      plan: async () => ({ launch: about, adapter: await resolveAdapter(project.catalog, found, project.place) }),
    };
  }

  /** Ends the tasks that are still going on. `sessions` resolves when all sessions have ended. */
  close(sessions: Promise<unknown>): Promise<void> {
    return this.#tasks.close(sessions);
  }

  /** `again` finds the configuration for a restart, in the files as they are by then. */
  #job(project: Project, launch: Launch, again: (now: Project) => Promise<Launch>, together: Together): Job {
    let started = false;
    let after: { project: Project; task: TaskReference | null | undefined } | undefined;

    const plan: Job['plan'] = async (run) => {
      const first = !started;
      started = true;
      const now = first ? project : await readProject(this.#options, project.request);
      const configured = { ...(first ? launch : await again(now)), ...(project.request.noDebug && { noDebug: true }) };
      const { preLaunchTask, postDebugTask } = validate(commonAttributes, configured, `"${launch.name}"`);
      for (const waiting of pendingFor(now, configured.type)) run.log('notice', needsApproval(waiting).message);
      const done = first ? together.done : new Set<string>();
      for (const task of [first && together.preLaunchTask, preLaunchTask])
        if (task) await this.#tasks.run(now, task, run, done);
      after = { project: now, task: postDebugTask };
      return makePlan(now, configured, run);
    };

    const finish = async ({ log }: Pick<Run, 'log'>): Promise<void> => {
      if (after?.task) await this.#tasks.runAfter(after.project, after.task, log);
    };

    return { name: launch.name, type: adapterFor(project, launch)[0], request: launch.request, plan, finish };
  }
}
