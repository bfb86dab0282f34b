import { resolve } from 'node:path';
import { parse } from 'dotenv';
import { Failure } from '#shared/errors.ts';
import type { Launch } from '#shared/presets.ts';
import { isRecord } from '../config/jsonc.ts';
import { readSettings, type SettingsText } from '../config/reading.ts';
import type { Run } from '../debug/job.ts';
import { childEnvironment } from '../process/environment.ts';

/** Adds a file's variables to `env`. `${NAME}` stands for one that is set by then, except in single quotes. */
function addVariables(env: Map<string, string>, path: string, { text, doubtful }: SettingsText): void {
  const inherited = new Map(Object.entries(childEnvironment()));
  const literal = new Set([...text.matchAll(/^[ \t]*(?:export\s+)?([\w.-]+)\s*=\s*'/gm)].map(([, name]) => name));
  for (const [name, value] of Object.entries(parse(text, { fast: true }))) {
    if (doubtful && /\P{ASCII}/u.test(value))
      throw new Failure(
        'not-text',
        `The value of ${name} in ${path} is in an unknown encoding. Save the file as UTF-8.`,
      );
    const expand = (whole: string, other: string): string => env.get(other) ?? inherited.get(other) ?? whole;
    env.set(name, literal.has(name) ? value : value.replace(/\$\{(\w+)\}/g, expand));
  }
}

/** Moves what `envFile` holds into `env`, so that every adapter has it. What the configuration itself sets wins. */
export async function withEnvFile({ envFile, ...launch }: Launch, root: string, log: Run['log']): Promise<Launch> {
  const env = new Map<string, string>();
  for (const name of [envFile].flat()) {
    if (typeof name !== 'string' || name === '') continue;
    const path = resolve(root, name);
    const found = await readSettings(path);
    // Such a file is rarely checked in, so a fresh clone has none.
    if (found) addVariables(env, path, found);
    else log('notice', `The envFile ${path} does not exist, so the program starts without it.`);
    if (found?.encoding === 'windows-1252')
      log('notice', `The envFile ${path} is not UTF-8, and is read as Windows-1252.`);
  }
  // cppdbg's own form.
  for (const item of Array.isArray(launch.environment) ? launch.environment : []) env.delete(item?.name);
  if (env.size === 0) return launch;
  if (!Array.isArray(launch.env))
    return { ...launch, env: { ...Object.fromEntries(env), ...(isRecord(launch.env) && launch.env) } };
  // lldb-dap also takes a list of NAME=value.
  for (const item of launch.env) env.delete(String(item).replace(/=.*/s, ''));
  return { ...launch, env: [...[...env].map(([name, value]) => `${name}=${value}`), ...launch.env] };
}
