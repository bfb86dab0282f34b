import type { Problem } from '#shared/errors.ts';
import { Workspace } from '../files/workspace.ts';
import { packageVersion } from '../installation.ts';
import { presets } from '../presets/catalog.ts';
import { installLine } from '../tools/find.ts';
import { Toolbox } from '../tools/toolbox.ts';
import type { Settings } from './settings.ts';
import { userTools } from './tools.ts';

interface Finding {
  id: string;
  name: string;
  role: string | undefined;
  found: boolean;
  path: string | undefined;
  version: string | undefined;
  problem: Problem | undefined;
  /** The command with which Stillpoint installs a missing tool. */
  install: string | undefined;
}

function describe({ name, role, path, version, problem, install }: Finding): string {
  const what = `${role}:`.padEnd(19);
  if (!problem) return `  ok       ${what}${[name, version].filter(Boolean).join(' ')}  (${path})`;
  const remedies = [...new Set([install, problem.remedy])].filter(Boolean);
  const lines = remedies.map((remedy, index) => `\n${' '.repeat(30)}${index ? 'Or' : 'To mend it'}: ${remedy}`);
  return `  missing  ${what}${problem.message}${lines.join('')}`;
}

/** Reports each language's tools as a debug session in `folder` would find them. */
export async function doctor({ stateDir, json }: Settings, folder: string): Promise<void> {
  const { tools } = await userTools(stateDir);
  const toolbox = new Toolbox(tools, { root: (await Workspace.open(folder)).root, stateDir });
  const examine = async (id: string): Promise<Finding[]> => {
    const tool = tools.get(id);
    if (!tool?.role) return [];
    const { name, role, path, version, problem } = await toolbox.examine(id, tool);
    const install = problem?.tool && installLine(problem.tool, stateDir);
    return [{ id, name, role, found: !problem, path, version, problem, install }];
  };
  const groups = presets.map(({ name, tools = {} }) => ({ name, ids: Object.keys(tools) }));
  const own = [...tools.keys()].filter((id) => !groups.some(({ ids }) => ids.includes(id)));
  if (own.length > 0) groups.push({ name: 'Your own', ids: own });
  const languages = await Promise.all(
    groups.map(async ({ name, ids }) => ({ name, tools: (await Promise.all(ids.map(examine))).flat() })),
  );
  const version = packageVersion();
  const sections = languages.map(({ name, tools }) => [name, ...tools.map(describe)].join('\n'));
  const text = [`Stillpoint ${version} on ${process.platform}-${process.arch}`, ...sections].join('\n\n');
  console.log(json ? JSON.stringify({ version, languages }, null, 2) : text);
}
