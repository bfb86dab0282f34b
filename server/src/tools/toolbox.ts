import { Failure, problemOf } from '#shared/errors.ts';
import type { InstallInfo, ToolInfo } from '#shared/tools.ts';
import type { Place, Tool } from '../presets/preset.ts';
import { findElsewhere } from './find.ts';
import { type Order, progressOf } from './install.ts';
import { sourceOf, withoutCredentials } from './recipe.ts';
import { digestOf, Shelf } from './shelf.ts';

/** A catalog's tools, together with what the state directory holds of them. */
export class Toolbox {
  readonly #tools: Map<string, Tool>;
  readonly #place: Place;

  constructor(tools: Map<string, Tool>, place: Place) {
    this.#tools = tools;
    this.#place = place;
  }

  /** Finds a tool by its id, or one that no entry defines by its folder's name. */
  named(id: string): { name: string; shelf: Shelf } {
    const tool = this.#tools.get(id);
    const shelf = tool ? this.#shelf(id, tool) : this.#unused().find(({ name }) => name === id);
    if (shelf) return { name: tool?.name ?? id, shelf };
    const ids = [...this.#tools].flatMap(([known, { install }]) => (install ? known : []));
    throw new Failure('not-found', `There is no tool named "${id}". These can be installed: ${ids.join(', ')}.`);
  }

  /** What an install needs to know. Where Stillpoint can't install the tool, it fails with the command that can. */
  async order(id: string): Promise<Pick<Order, 'name' | 'shelf' | 'recipe'>> {
    const { name, shelf } = this.named(id);
    const tool = this.#tools.get(id);
    shelf.refuseIfNewer();
    if (tool?.install) return { name, shelf, recipe: tool.install };
    const { path, problem } = tool ? await this.examine(id, tool) : {};
    const more = problem?.message ?? (path ? `It is at ${path}.` : 'No entry here defines it.');
    throw new Failure('unsupported', `Stillpoint can't install ${name}. ${more}`, { remedy: problem?.remedy });
  }

  /** The ids of the installed tools that have a recipe. */
  updatable(): string[] {
    return [...this.#tools].flatMap(([id, tool]) => (tool.install && this.#shelf(id, tool).record() ? id : []));
  }

  async examine(id: string, tool: Tool): Promise<ToolInfo> {
    const { name, role, install } = tool;
    const recipe = install && { source: withoutCredentials(sourceOf(install)), follows: 'git' in install };
    const about = { id, name, role, ...recipe };
    const working = this.#shelf(id, tool).working();
    if (working) {
      const state = !install || working.recipe === digestOf(install) ? 'installed' : 'outdated';
      return { ...about, state, version: working.release, path: working.path };
    }
    try {
      const path = await findElsewhere(id, tool, this.#place);
      return { ...about, state: 'found', path, version: await tool.version?.(path, this.#place) };
    } catch (error) {
      return { ...about, state: 'missing', problem: problemOf(error) };
    }
  }

  /** Those that can be installed come first. */
  async list(): Promise<ToolInfo[]> {
    const listed = [...this.#tools].filter(([, { role, install }]) => role || install);
    const known = await Promise.all(listed.map(([id, tool]) => this.examine(id, tool)));
    const unused = this.#unused().map(
      (shelf): ToolInfo => ({ id: shelf.name, name: shelf.name, state: 'unused', version: shelf.record()?.release }),
    );
    return [...known.filter(({ source }) => source), ...unused, ...known.filter(({ source }) => !source)];
  }

  installs(): InstallInfo[] {
    return [...this.#tools].flatMap(([id, tool]) => {
      const { run, phase, step = '', problem } = (tool.install && progressOf(this.#shelf(id, tool))) ?? {};
      return run && phase ? { id, name: tool.name, role: tool.role, run, phase, step, problem } : [];
    });
  }

  #shelf(id: string, tool: Tool): Shelf {
    return Shelf.of(this.#place.stateDir, id, tool);
  }

  #unused(): Shelf[] {
    const used = [...this.#tools].map(([id, tool]) => this.#shelf(id, tool).name);
    return Shelf.all(this.#place.stateDir).filter((shelf) => !used.includes(shelf.name) && shelf.record());
  }
}
