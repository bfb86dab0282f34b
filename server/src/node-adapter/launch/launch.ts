import { createRequire } from 'node:module';
import { basename, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, problemOf } from '#shared/errors.ts';
import type { EnvironmentChanges } from '../../process/environment.ts';
import { Family } from '../../process/family.ts';
import { type Arrival, awaitProcesses } from '../children/processes.ts';
import { type Child, type Heritage, titleOf } from '../children/tree.ts';
import type { Client } from '../client.ts';
import { ProgramOutput } from '../console/program-output.ts';
import { readSourceOptions } from '../sources/options.ts';
import { builtFileOf } from '../sources/out-files.ts';
import { realPath } from '../sources/paths.ts';
import { exitProgram } from './attachment.ts';
import { type LaunchOptions, readLaunchOptions } from './options.ts';
import { startPiped } from './piped-process.ts';
import { Program } from './program.ts';
import { isDirect, type Starter } from './runtime.ts';
import { noteUnsupported, type Start } from './start.ts';
import { startInTerminal } from './terminal-process.ts';

const nameOf = ({ program, runtimeExecutable }: LaunchOptions): string => program ?? runtimeExecutable ?? 'node';

function starter(client: Client, options: LaunchOptions): Starter {
  const hasTerminal = client.about.supportsRunInTerminalRequest === true && process.platform !== 'win32';
  if (options.console === 'internalConsole' || !hasTerminal) {
    return (command) => startPiped(command, ProgramOutput.of(client).print);
  }
  const kind = options.console === 'externalTerminal' ? 'external' : 'integrated';
  const title = basename(nameOf(options));
  return (command) =>
    startInTerminal(command, isDirect(options), (run) => client.ask('runInTerminal', { ...run, kind, title }));
}

async function environmentOf(client: Client, { env, envFile, cwd }: LaunchOptions): Promise<EnvironmentChanges> {
  if (!envFile) return env;
  // Loaded on demand: the gateway has merged the file already, and most launches have none.
  const { withEnvFile } = await import('../../launch/env-file.ts');
  const launch = { name: '', type: 'node', request: 'launch', env, envFile } as const;
  return (await withEnvFile(launch, cwd, (_category, text) => client.note(text))).env as EnvironmentChanges;
}

/** The file that Node runs for a program, which may be a folder. */
function mainFileOf(program: string): string {
  try {
    return createRequire(program).resolve(program);
  } catch {
    return realPath(program);
  }
}

/** Under a launcher, `stopOnEntry` means the first process that runs `program`, or else any file of the user's. */
function entryFinder(options: LaunchOptions): (script: string) => string | undefined {
  let wanted = options.stopOnEntry && !isDirect(options);
  return (script) => {
    const { program } = options;
    if (!wanted || !script || (program ? script !== mainFileOf(program) : script.includes(`${sep}node_modules${sep}`)))
      return undefined;
    wanted = false;
    return script;
  };
}

function childOf({ inspector, pid, script }: Arrival, root: Promise<Program>): Child {
  const end = async (): Promise<void> => {
    // In a sandbox with ids of its own, the one that it gave would be some other process's.
    if (!new Family((await root).pid).survey().includes(pid)) return exitProgram(inspector);
    // The signal goes first, or a paused process would run on.
    const ended = new Family(pid).end();
    inspector.close();
    await ended;
  };
  return {
    name: `${titleOf(script) || 'node'} [${pid}]`,
    inspector,
    pid,
    waits: true,
    release: () => inspector.close(),
    end,
  };
}

/** Tells the client of the end. With `restart`, a failure has it launch again, and hand our count back as `__restart`. */
async function reportEnd(
  { client, leaving }: Start,
  { restart }: LaunchOptions,
  args: object,
  exitCode: number,
): Promise<void> {
  client.tell('exited', { exitCode });
  const attempt = (Number(Reflect.get(args, '__restart')?.attempt) || 0) + 1;
  if (restart && exitCode !== 0 && attempt <= restart.maxAttempts && !leaving.aborted) {
    client.note(`The program failed, and starts again in ${restart.delay} ms.`);
    const due = await sleep(restart.delay, true, { signal: leaving }).catch(() => false);
    if (due) return client.tell('terminated', { restart: { attempt } });
  }
  client.tell('terminated', undefined);
}

/** Answers `launch`. */
export async function launch(start: Start, args: object): Promise<void> {
  const { client } = start;
  const options = readLaunchOptions(args);
  const { cwd, program: file, noDebug } = options;
  const heritage: Heritage = { request: 'launch', configuration: { ...args, cwd }, known: file ? [cwd, file] : [cwd] };
  const sources = readSourceOptions(heritage.configuration);
  const program = (file && builtFileOf(file, sources)) ?? file;
  noteUnsupported(client, args, options);
  const direct = isDirect(options);
  const tree = !noDebug && options.autoAttachChildProcesses ? start.plant(heritage) : undefined;
  // Without child sessions, the first process that a launcher starts is debugged in this one.
  let adopts = !noDebug && !direct && !tree;
  const entryOf = entryFinder({ ...options, program });

  const onArrival = (arrival: Arrival): void => {
    const child = { ...childOf(arrival, starting), entry: entryOf(arrival.script) };
    if (tree) void tree.offer(child, client);
    else if (adopts) void adopt(child);
    else child.release();
  };
  const adopt = async (child: Child): Promise<void> => {
    adopts = false;
    await start.debug(child, heritage, undefined).catch((error) => {
      if (problemOf(error).code !== 'disconnected') client.note(messageOf(error));
      child.release();
    });
    client.tell('initialized', undefined);
  };

  const configuresLater = adopts;
  const env = await environmentOf(client, options);
  const processes = tree || adopts ? await awaitProcesses(env, onArrival) : undefined;
  start.leaving.throwIfAborted();
  const starting = Program.start({ ...options, program, env: processes?.env ?? env }, starter(client, options));
  start.hold(async () => {
    await (await starting.catch(() => undefined))?.stop(processes?.close);
  });
  const running = await starting;
  client.tell('process', {
    name: nameOf(options),
    systemProcessId: running.pid,
    isLocalProcess: true,
    startMethod: 'launch',
  });
  if (direct) {
    const entry = options.stopOnEntry && program ? mainFileOf(program) : undefined;
    await running.connect((inspector) => start.debug({ inspector, entry, waits: true }, heritage, tree));
  }
  if (!configuresLater) client.tell('initialized', undefined);
  void running.exitCode.then((exitCode) => reportEnd(start, options, args, exitCode));
}
