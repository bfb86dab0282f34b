import { Failure } from '#shared/errors.ts';
import type { StartRequest } from '#shared/launch/start.ts';
import type { Launch } from '#shared/presets.ts';
import type { Configuration } from '../config/configuration.ts';
import type { Job } from '../debug/job.ts';
import type { Workspace } from '../files/workspace.ts';
import type { Catalog } from '../presets/catalog.ts';
import type { Place } from '../presets/preset.ts';
import type { Terminals } from '../terminal/terminals.ts';
import { findAdapter, launchForFile, makePlan, resolveAdapter } from './plan.ts';

export interface LauncherOptions {
  workspace: Workspace;
  configuration: Configuration;
  stateDir: string;
  terminals: Terminals;
}

/** Turns what a user asks to start into jobs for sessions. */
export class Launcher {
  readonly #options: LauncherOptions;

  constructor(options: LauncherOptions) {
    this.#options = options;
  }

  /** One job, or several for a compound. */
  async jobs({ file: path, noDebug }: StartRequest): Promise<Job[]> {
    const { workspace, configuration } = this.#options;
    const { catalog } = await configuration.load();
    if (path === undefined) throw new Failure('wrong-state', 'Open a program from the file tree, then start again.');
    const file = await workspace.resolveInside(path);
    const job = this.#job(catalog, { ...launchForFile(catalog, file), ...(noDebug && { noDebug }) }, file);
    return [{ ...job, plan: async (run) => ({ ...(await job.plan(run)), quietTerminal: true }) }];
  }

  /** For a configuration that a DAP client sent. It gets the same defaults, variables and building as any other. */
  async jobFor(launch: Launch): Promise<Job> {
    return this.#job((await this.#options.configuration.load()).catalog, launch);
  }

  /** A job whose plan only names an adapter, for a DAP client that has yet to say what to launch. */
  async adapterJob(type: string): Promise<Job> {
    const { catalog } = await this.#options.configuration.load();
    const about = { name: type, type: findAdapter(catalog, type)[0], request: 'launch' } as const;
    return {
      ...about,
      plan: async () => ({ launch: about, adapter: await resolveAdapter(catalog, type, this.#place()) }),
    };
  }

  #place(file?: string): Place {
    return { root: this.#options.workspace.root, file, stateDir: this.#options.stateDir };
  }

  #job(catalog: Catalog, launch: Launch, file?: string): Job {
    const [type] = findAdapter(catalog, launch.type);
    return {
      name: launch.name,
      type,
      request: launch.request,
      plan: (run) => makePlan(catalog, launch, this.#place(file), run),
    };
  }
}
