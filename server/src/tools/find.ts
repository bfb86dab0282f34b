import { Failure } from '#shared/errors.ts';
import { defaultStateDir } from '../cli/settings.ts';
import type { Place, Tool } from '../presets/preset.ts';
import { shellWord } from '../presets/remedy.ts';
import { Shelf } from './shelf.ts';
import { borrow } from './versions.ts';

/** What a tool runs on is missing, so installing the tool would not help. */
export class MissingRuntime extends Failure {}

/** The path of a tool: the one that Stillpoint installed, else its own find. Use it in place of `tool.find`. */
export async function findTool(id: string, tool: Tool, place: Place): Promise<string> {
  return borrow(Shelf.of(place.stateDir, id, tool)) ?? findElsewhere(id, tool, place);
}

/** The path of the tool with this id, if Stillpoint has installed it for all workspaces. */
export function installedPath({ stateDir }: Place, id: string): string | undefined {
  return borrow(new Shelf(stateDir, id));
}

export function installLine(id: string, stateDir: string): string {
  const option = stateDir === defaultStateDir(process.env) ? '' : ` --state-dir ${shellWord(stateDir)}`;
  return `stillpoint tools install ${id}${option}`;
}

/** Looks outside the state directory. A failure names the tool if an install would mend it. */
export async function findElsewhere(id: string, tool: Tool, place: Place): Promise<string> {
  try {
    return await tool.find(place);
  } catch (error) {
    const missing = error instanceof Failure && error.problem.code === 'tool-missing';
    if (!missing || !tool.install || error instanceof MissingRuntime) throw error;
    const { remedy: given, detail } = error.problem;
    // The command line doesn't install a workspace's own tools.
    const ours = tool.shelf ? undefined : installLine(id, place.stateDir);
    const remedy = given && !given.startsWith('stillpoint tools') ? given : ours;
    throw new Failure('tool-missing', error.message, { remedy, detail, tool: id });
  }
}
