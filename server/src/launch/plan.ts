import { Failure } from '#shared/errors.ts';
import type { Launch } from '#shared/presets.ts';
import { type Configured, needsApproval, type Pending } from '../config/configuration.ts';
import { isRecord } from '../config/jsonc.ts';
import type { Plan, Run } from '../debug/job.ts';
import type { Catalog } from '../presets/catalog.ts';
import type { Adapter, Place } from '../presets/preset.ts';
import { type Lookup, splitVariables, substitute, variablesAt } from '../presets/variables.ts';
import { withEnvFile } from './env-file.ts';
import { PICK_ARGUMENTS, PICK_PROCESS } from './inputs.ts';
import type { Project } from './project.ts';
import { lookupIn } from './scope.ts';
import { splitWords } from './words.ts';

/** The adapter for a type, which is its id or one of its aliases, and that id. */
export function findAdapter({ adapters }: Catalog, type: string): [string, Adapter] {
  const all = [...adapters];
  const found = all.find(([id]) => id === type) ?? all.findLast(([, { aliases }]) => aliases?.includes(type));
  if (found) return found;
  throw new Failure(
    'unsupported',
    `There is no debug adapter of type "${type}". Known types: ${[...adapters.keys()].join(', ')}.`,
  );
}

/** The workspace's unapproved entries that would serve this type. */
export function pendingFor({ catalog, pending }: Configured, type: string): Pending[] {
  return pending.filter(
    ({ kind, id, names }) =>
      kind === 'adapters' && (names.includes(type) || catalog.adapters.get(id)?.aliases?.includes(type)),
  );
}

/** The adapter that a configuration gets. An unapproved entry counts as absent. */
export function adapterFor(configured: Configured, { type, debugServer }: Launch): [string, Adapter] {
  const server = typeof debugServer === 'number' && { host: '127.0.0.1', port: debugServer };
  try {
    const [id, adapter] = findAdapter(configured.catalog, type);
    if (!server) return [id, adapter];
    const { command, args, env, cwd, portPattern, terminal, reach, ...rest } = adapter;
    return [id, { ...rest, ...server }];
  } catch (error) {
    if (server) return [type, server];
    const [waiting] = pendingFor(configured, type);
    throw waiting ? needsApproval(waiting) : error;
  }
}

export async function resolveAdapter(
  catalog: Catalog,
  [id, adapter]: [string, Adapter],
  place: Place,
): Promise<Plan['adapter']> {
  const { launchDefaults, attributes, templates, portPattern, ...entry } = adapter;
  const variables = variablesAt(place, catalog);
  // The transport fills in the port, once it has chosen one.
  const filled = await substitute(entry, async (name) => (name === 'port' ? '${port}' : variables(name)));
  return { name: id, cwd: place.root, ...filled, portPattern, place };
}

/** Parts a configuration into what has variables, and what is a name or has a `${…}` syntax of its own. */
export function splitVerbatim(launch: Launch): Record<'verbatim' | 'filled', Record<string, unknown>> {
  const own = /^(name|custom(Frame|Thread)Format)$/;
  const entries = Object.entries(launch);
  return {
    verbatim: Object.fromEntries(entries.filter(([key]) => own.test(key))),
    filled: Object.fromEntries(entries.filter(([key]) => !own.test(key))),
  };
}

function isOnly(variable: RegExp, value: unknown): boolean {
  const [before, name = '', after, more] = typeof value === 'string' ? splitVariables(value) : [];
  return before === '' && after === '' && more === undefined && variable.test(name);
}

function asText(value: unknown): unknown {
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
}

/** Adapters want a list of strings. A line that needs a shell is left for an adapter that has one. */
async function fillArguments(args: unknown, lookUp: Lookup): Promise<unknown> {
  if (Array.isArray(args)) {
    const lists = args.map((item) =>
      isOnly(PICK_ARGUMENTS, item) ? fillArguments(item, lookUp) : substitute([asText(item)], lookUp),
    );
    return (await Promise.all(lists)).flat();
  }
  if (typeof args !== 'string') return substitute(args, lookUp);
  const needsShell = splitVariables(args).some((part, index) => index % 2 === 0 && /[<>|*$`]/.test(part));
  if (needsShell) return substitute(args, lookUp);
  // What the user types is split into words; a path stays one, whatever it holds.
  const typed = /^(input|command|config|env):/;
  const line = await substitute(args, async (name) => (typed.test(name) ? lookUp(name) : `\${${name}}`));
  return substitute(
    splitWords(line),
    async (name) => (typed.test(name) ? undefined : await lookUp(name)) ?? `\${${name}}`,
  );
}

/** Gives the configuration with its defaults and variables filled in, and without what only the gateway acts on. */
async function fillLaunch(project: Project, configured: Launch): Promise<Launch> {
  const { preLaunchTask, postDebugTask, debugServer, presentation, ...own } = configured;
  const defaults = own.request === 'launch' ? adapterFor(project, configured)[1].launchDefaults : {};
  const { verbatim, filled } = splitVerbatim({ ...defaults, ...own });
  const { args, ...rest } = filled;
  const lookUp = lookupIn(project, project.launchFile.inputs);
  const launch = await substitute(rest, lookUp);
  if (args !== undefined) launch.args = await fillArguments(args, lookUp);
  if (isRecord(launch.env))
    launch.env = Object.fromEntries(Object.entries(launch.env).map(([name, value]) => [name, asText(value)]));
  for (const [key, value] of Object.entries(rest)) {
    if (isOnly(PICK_PROCESS, value) && /^\d+$/.test(String(launch[key]))) launch[key] = Number(launch[key]);
  }
  return { ...launch, ...verbatim } as Launch;
}

/** The rest of a start, which comes after the tasks since they may make the files and tools that it reads. */
export async function makePlan(
  project: Project,
  configured: Launch,
  run: Run,
  adjust = (launch: Launch): Launch => launch,
): Promise<Plan> {
  const { catalog, place } = project;
  const launch = adjust(await withEnvFile(await fillLaunch(project, configured), place.root, run.log));
  const adapter = await resolveAdapter(catalog, adapterFor(project, configured), place);
  return { adapter, launch: (await adapter.prepare?.(launch, place, run)) ?? launch };
}
