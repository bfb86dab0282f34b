import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { Failure } from '#shared/errors.ts';
import type { Launch, Reach } from '#shared/presets.ts';
import type { Run } from '../../debug/job.ts';
import { read } from '../attributes.ts';
import { type Handler, handler } from '../handler.ts';
import type { Place } from '../preset.ts';
import { shellWord } from '../remedy.ts';
import { REDIRECTIONS, type Target } from './dialects.ts';
import { cdtCommand, findGdb, type GdbAdapter } from './tools.ts';

const POLL_MS = 10;
const TERMINAL_MS = 10_000;
/** Says which device the terminal is, then keeps it open and reads nothing from it. */
const HOLD_TERMINAL = 'trap "" INT; tty > "$0"; while sleep 86400; do :; done';

/** Neither of gdb's adapters asks for a terminal, so the program is lent one. Gives its device. */
async function lendTerminal(title: string, run: Run): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'stillpoint-tty-'));
  const note = join(folder, 'device');
  try {
    await run.openTerminal({ title, command: { command: '/bin/sh', args: ['-c', HOLD_TERMINAL, note] } });
    for (let waited = 0; waited < TERMINAL_MS; waited += POLL_MS) {
      const device = await readFile(note, 'utf8').catch(() => '');
      if (device.endsWith('\n')) return device.trim();
      await sleep(POLL_MS, undefined, { signal: run.signal });
    }
    throw new Failure('tool-failed', `The terminal for ${title} did not open.`);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function rustArguments(scripts: string | undefined): string[] {
  return scripts ? [`--directory=${scripts}`, '-iex', `add-auto-load-safe-path ${scripts}`] : [];
}

/** The attributes that gdb's adapter reads: cdt-gdb-adapter's, or those of gdb's own. */
export async function forGdb(
  target: Target,
  { gdb, cdt }: GdbAdapter,
  { name, rustScripts, run }: { name: string; rustScripts: string | undefined; run: Run },
): Promise<Record<string, unknown>> {
  const { program, args, cwd, pid, stopAt, rest } = target;
  const device = target.terminal && process.platform !== 'win32' ? await lendTerminal(name, run) : undefined;
  const env = rustScripts ? { PYTHONPATH: rustScripts, ...target.env } : target.env;
  const isMi = ({ text }: { text: string }): boolean => text.startsWith('-');
  // On gdb's command line a command may fail without ending the session.
  const lenient = target.commands.filter((command) => !cdt || command.ignoreFailures);
  const gdbArguments = [
    ...(Array.isArray(rest.gdbArguments) ? rest.gdbArguments : []),
    ...rustArguments(rustScripts),
    // Else it misses a breakpoint in a file that was compiled through a link of another name.
    ...['-ex', 'set basenames-may-differ on'],
    ...target.sourceMap.flatMap((pair) => [
      '-ex',
      `set substitute-path ${pair.map((one) => JSON.stringify(one)).join(' ')}`,
    ]),
    ...lenient
      .filter((command) => command.text !== '-enable-pretty-printing')
      .flatMap((command) => [
        '-ex',
        isMi(command) ? `interpreter-exec mi ${JSON.stringify(command.text)}` : command.text,
      ]),
  ];
  const both = { ...rest, gdb, program, cwd };
  const redirections = target.stdio.flatMap((file, index) => (file ? `${REDIRECTIONS[index]}${shellWord(file)}` : []));
  if (!cdt) {
    if (redirections.length > 0) run.log('notice', `gdb's own adapter can't redirect: ${redirections.join(' ')}`);
    return {
      ...both,
      gdbArguments: device ? [...gdbArguments, `--tty=${device}`] : gdbArguments,
      args,
      pid,
      // Its `env` would replace the whole environment, so the changes go into gdb's own.
      environment: env,
      stopAtBeginningOfMainSubprogram: stopAt !== undefined,
    };
  }
  // Left alone, the program would read the commands that are meant for gdb.
  const streams = device ? `<${device} >${device} 2>&1` : process.platform === 'win32' ? '' : '</dev/null';
  const strict = target.commands.filter((command) => !lenient.includes(command)).map(({ text }) => text);
  return {
    ...both,
    gdbArguments,
    arguments: [...args.map(shellWord), streams, ...redirections].join(' '),
    processId: pid && `${pid}`,
    environment: env,
    initCommands: stopAt ? [...strict, 'tbreak main'] : strict,
  };
}

const preparedSchema = z.object({
  gdb: z.string().optional(),
  gdbArguments: z.array(z.string()).optional(),
  environment: z.record(z.string(), z.string().nullable()).optional(),
});

export async function reachGdb(launch: Launch, place: Place | undefined): Promise<Reach> {
  const { gdb: named, gdbArguments = [], environment } = read(preparedSchema, launch);
  const { gdb, cdt } = await findGdb(place, named);
  return cdt
    ? cdtCommand(cdt)
    : { command: gdb, args: ['--quiet', '--interpreter=dap', ...gdbArguments], env: environment };
}

const stoppedSchema = z.object({ reason: z.unknown().optional(), threadId: z.unknown().optional() });

/** cdt-gdb-adapter tells of a program that a signal has ended as a stop in no thread, and sends no `terminated`. */
export const finishAtSignal: Handler = handler(stoppedSchema, async ({ reason, threadId }, { send, finish }) => {
  if (reason !== 'generic' || typeof threadId === 'number') return;
  if ((await send('threads', undefined)).threads.length === 0) finish();
});
