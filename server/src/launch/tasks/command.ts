import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Lookup, substitute, variablesIn } from '../../presets/variables.ts';
import type { Command } from '../../process/child.ts';
import { packageManager } from '../packages.ts';
import type { Project } from '../project.ts';
import { faultOfVariable, lookupIn } from '../scope.ts';
import { shellLine } from './shell-line.ts';
import type { Task } from './task-file.ts';

/** The parts of a task that may hold variables. */
export function variableParts({ command, args, options, script, path, tsconfig }: Task): object {
  return { command, args, options, script, path, tsconfig };
}

function throughShell({ type }: Task): boolean {
  return type === 'shell' || type === 'cppbuild';
}

function checkVariables(task: Task, { catalog, taskFile }: Project): void {
  for (const { name, at } of variablesIn(variableParts(task))) {
    const key = String(at[0]);
    const shells = throughShell(task) && key !== 'options' && !/^(input|command|tool):/.test(name);
    const fault = !shells && faultOfVariable(name, catalog, taskFile.inputs);
    if (fault) throw task.fault(key, `can't run. ${fault}`);
  }
}

async function programOf(task: Task, root: string, lookUp: Lookup): Promise<Command | undefined> {
  const { type = 'process', command, args = [], options } = task;
  if (throughShell(task) && command !== undefined) {
    const shell = await substitute(options?.shell ?? {}, lookUp);
    const flags = shell.args ?? [];
    const runs = flags.some((flag) => /^(-[a-z]*c[a-z]*|\/c|-Command)$/i.test(flag)) ? [] : ['-c'];
    const line = await shellLine(command, args, lookUp);
    return { command: shell.executable ?? process.env.SHELL ?? '/bin/sh', args: [...flags, ...runs, line] };
  }
  const texts = [command ?? [], args].flat().map((one) => (typeof one === 'string' ? one : one.value));
  const words = await substitute(texts, lookUp);
  const {
    script,
    path = '',
    tsconfig = 'tsconfig.json',
  } = await substitute({ script: task.script, path: task.path, tsconfig: task.tsconfig }, lookUp);
  if (type === 'npm') {
    if (!script) throw task.fault('script', 'names no "script".');
    const cwd = resolve(root, path);
    return { command: packageManager([cwd, root]), args: script === 'install' ? [script] : ['run', script], cwd };
  }
  if (type === 'typescript') {
    const own = join(root, 'node_modules', '.bin', 'tsc');
    const tsc = existsSync(own) ? own : await substitute('${tool:tsc}', lookUp);
    return { command: tsc, args: ['-p', tsconfig, ...(task.option === 'watch' ? ['--watch'] : [])] };
  }
  if (type === 'cargo') return { command: 'cargo', args: words };
  if (type !== 'process' && !throughShell(task))
    throw task.fault('type', `has the type "${type}". Known types: shell, process, npm, typescript, cppbuild, cargo.`);
  if (command === undefined && task.dependsOn === undefined) throw task.fault('command', 'has no "command".');
  return command === undefined ? undefined : { command: words[0] ?? '', args: words.slice(1) };
}

/** What a task runs. One that only gathers others runs nothing. */
export async function commandOf(task: Task, project: Project): Promise<Command | undefined> {
  checkVariables(task, project);
  const { root } = project.place;
  const lookUp = lookupIn(project, project.taskFile.inputs);
  const program = await programOf(task, root, lookUp);
  const { cwd, env } = await substitute({ cwd: task.options?.cwd, env: task.options?.env }, lookUp);
  return program && { ...program, cwd: resolve(root, cwd ?? program.cwd ?? ''), env };
}
