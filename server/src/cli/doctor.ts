import { type Problem, problemOf } from '#shared/errors.ts';
import { Workspace } from '../files/workspace.ts';
import { packageVersion } from '../installation.ts';
import { presets } from '../presets/catalog.ts';
import type { Place, Tool } from '../presets/preset.ts';
import type { Settings } from './settings.ts';

interface Finding {
  id: string;
  name: string;
  role: string | undefined;
  found: boolean;
  path?: string;
  version?: string;
  problem?: Problem;
}

async function examine(id: string, tool: Tool, place: Place): Promise<Finding> {
  const about = { id, name: tool.name, role: tool.role };
  try {
    const path = await tool.find(place);
    return { ...about, found: true, path, version: await tool.version?.(path, place) };
  } catch (error) {
    return { ...about, found: false, problem: problemOf(error) };
  }
}

function describe({ name, role, path, version, problem }: Finding): string {
  const what = `${role}:`.padEnd(19);
  if (!problem) return `  ok       ${what}${[name, version].filter(Boolean).join(' ')}  (${path})`;
  const remedy = problem.remedy ? `\n${' '.repeat(30)}To mend it: ${problem.remedy}` : '';
  return `  missing  ${what}${problem.message}${remedy}`;
}

/** Reports each language's tools as a debug session in `folder` would find them. */
export async function doctor({ stateDir, json }: Settings, folder: string): Promise<void> {
  const place = { root: (await Workspace.open(folder)).root, stateDir };
  const languages = await Promise.all(
    presets.map(async ({ name, tools = {} }) => {
      const listed = Object.entries(tools).filter(([, tool]) => tool.role);
      return { name, tools: await Promise.all(listed.map(([id, tool]) => examine(id, tool, place))) };
    }),
  );
  const version = packageVersion();
  const sections = languages.map(({ name, tools }) => [name, ...tools.map(describe)].join('\n'));
  const text = [`Stillpoint ${version} on ${process.platform}-${process.arch}`, ...sections].join('\n\n');
  console.log(json ? JSON.stringify({ version, languages }, null, 2) : text);
}
