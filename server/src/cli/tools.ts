import { join } from 'node:path';
import { describeProblem, Failure, problemOf } from '#shared/errors.ts';
import { stateLabels, type ToolInfo } from '#shared/tools.ts';
import { failureAt, JsoncFile } from '../config/jsonc.ts';
import { catalogOf, presets } from '../presets/catalog.ts';
import type { Tool } from '../presets/preset.ts';
import { claim } from '../state/claims.ts';
import { install, isInstalling, remove } from '../tools/install.ts';
import { LOG } from '../tools/job.ts';
import { ownTools } from '../tools/own-tools.ts';
import { Toolbox } from '../tools/toolbox.ts';
import type { Settings } from './settings.ts';
import { onInterrupt } from './signals.ts';
import { warn } from './warn.ts';

const USAGE = 'stillpoint tools list [--json] | install ID… | update [ID…] | remove ID…';
/** What a shell gives for a command that Ctrl+C ended. */
const INTERRUPTED = 130;

/** The presets' tools with the user's own. A workspace's are left to its page, which asks for approval. */
export async function userTools(stateDir: string): Promise<{ tools: Map<string, Tool>; faulty: string[] }> {
  const { tools } = catalogOf(presets);
  const file = await JsoncFile.read(join(stateDir, 'config.json'));
  const own = ownTools(file, tools);
  for (const { id, entry } of own) tools.set(id, entry);
  for (const problem of file.problems) warn(failureAt(problem).message);
  const written = file.places('tools', 'object').map(([, id]) => String(id));
  return { tools, faulty: written.filter((id) => !own.some((one) => one.id === id)) };
}

function table(tools: ToolInfo[]): string {
  const rows = tools.map(({ id, state, version, source, problem }) => [
    id,
    stateLabels[state],
    version ?? '',
    source ?? problem?.remedy ?? '',
  ]);
  const all = [['ID', 'STATE', 'VERSION', 'INSTALLS WITH'], ...rows];
  const width = (column: number): number => Math.max(...all.map((row) => row[column]?.length ?? 0));
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(width(column))).join('  ');
  return all.map((row) => line(row).trimEnd()).join('\n');
}

async function installOne(toolbox: Toolbox, id: string, update: boolean, signal: AbortSignal): Promise<void> {
  const order = await toolbox.order(id);
  if (update && !order.shelf.record() && !isInstalling(order.shelf))
    throw new Failure('not-found', `${order.name} was not installed by Stillpoint. Use "install" first.`);
  let told = false;
  const held = await claim(order.shelf, () => {
    if (signal.aborted) throw new Failure('wrong-state', `The install of ${order.name} was cancelled.`);
    if (!told) console.error(`Waiting for another process that is changing ${order.name}.`);
    told = true;
  });
  const echo = (text: string): void => void process.stderr.write(text);
  const { phase, problem, step } = await install({ ...order, update, signal, echo }, held);
  if (phase === 'done') return console.log(step);
  if (!problem) throw new Failure('wrong-state', step);
  throw new Failure(problem.code, problem.message, { ...problem, detail: `The log is in ${order.shelf.path(LOG)}.` });
}

async function removeOne(toolbox: Toolbox, id: string): Promise<void> {
  const { name, shelf } = toolbox.named(id);
  await remove(name, shelf);
  console.log(`${name} is removed.`);
}

/** Gives the exit code. One tool's failure doesn't stop the others. */
export async function tools({ stateDir, json }: Settings, [action = 'list', ...given]: string[]): Promise<number> {
  const fits = { list: given.length === 0, install: given.length > 0, update: true, remove: given.length > 0 };
  if (!Object.entries(fits).some(([name, fit]) => name === action && fit))
    throw new Failure('bad-request', `Use it as: ${USAGE}`);
  const { tools, faulty } = await userTools(stateDir);
  const toolbox = new Toolbox(tools, { root: process.cwd(), stateDir });
  if (action === 'list') {
    const listed = await toolbox.list();
    console.log(json ? JSON.stringify({ tools: listed }, null, 2) : table(listed));
    return 0;
  }
  const ids = given.length > 0 ? [...new Set(given)] : toolbox.updatable();
  if (ids.length === 0) console.log('No tools are installed.');
  // A slip in one id is told before anything is changed.
  for (const id of ids) {
    if (action !== 'remove' && faulty.includes(id))
      throw new Failure('bad-request', `The entry for the tool "${id}" in config.json is not valid.`);
    toolbox.named(id);
  }

  const interrupt = new AbortController();
  onInterrupt(() => interrupt.abort());
  let code = 0;
  for (const id of ids) {
    try {
      await (action === 'remove'
        ? removeOne(toolbox, id)
        : installOne(toolbox, id, action === 'update', interrupt.signal));
    } catch (error) {
      warn(describeProblem(problemOf(error)));
      code = 1;
    }
    if (interrupt.signal.aborted) return INTERRUPTED;
  }
  return code;
}
