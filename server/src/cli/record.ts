import { constants } from 'node:os';
import writeFileAtomic from 'write-file-atomic';
import { leaveOut } from '#shared/recording/leave-out.ts';
import { namesIn } from '#shared/recording/names.ts';
import { writeRecording } from '#shared/recording/write.ts';
import { counted } from '#shared/text/counts.ts';
import { explained } from '../files/explained.ts';
import { Workspace } from '../files/workspace.ts';
import { newCursor } from '../history/history.ts';
import { openHeadless } from '../recording/headless.ts';
import { recordingOf } from '../recording/recording-of.ts';
import { Unattended } from '../recording/unattended.ts';
import { readRequest } from './record-request.ts';
import type { Settings } from './settings.ts';
import { onInterrupt } from './signals.ts';
import { warn } from './warn.ts';

const NAMES_TOLD = 5;

/** Resolves at the first signal to end. Later ones change nothing, since the file is still to be written. */
function interruption(): Promise<NodeJS.Signals> {
  return new Promise(onInterrupt);
}

function describeLeftOut(names: string[]): string {
  const told = names.slice(0, NAMES_TOLD).join(', ') + (names.length > NAMES_TOLD ? ', …' : '');
  return names.length > 0 ? ` Left out as secrets: ${told} (see --keep).` : '';
}

/** Runs a program to its end, writes its recording, and gives the code to exit with. */
export async function record(settings: Settings, positionals: string[]): Promise<number> {
  const { stateDir, token, trace } = settings;
  const { args, config, keep, omit } = settings.record;
  const own = positionals.slice(0, positionals.length - args.length);
  const { root, file, out, limit, breakpoints } = await readRequest(settings, own);
  const workspace = await Workspace.open(root);
  // A reader that has gone, such as `head`, must not cost the recording.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const interrupted = interruption();
  const headless = await openHeadless({ workspace, stateDir, args, trace, warn });
  const { debug } = headless;
  const run = new Unattended(headless, warn);
  let signal: NodeJS.Signals | undefined;
  try {
    debug.join(run);
    debug.changeBreakpoints((all) => all.edit(breakpoints, []));
    await debug.start({
      file,
      configuration: config,
      record: { mode: breakpoints.length > 0 ? 'breakpoints' : 'steps', limit },
    });
    signal = (await Promise.race([run.over, interrupted])) ?? undefined;
  } finally {
    await headless.close();
  }
  const code = signal ? 128 + constants.signals[signal] : run.exitCode;
  const moments = debug.history.read(newCursor())?.moments ?? [];
  if (run.failed && moments.length === 0) return code;

  for (const { id, path, line } of run.reachedLimit ? [] : breakpoints) {
    const lines = [line, run.boundLines.get(id)];
    if (!moments.some(({ place }) => place.source === path && lines.includes(place.line)))
      warn(`The breakpoint at ${id} was never hit.`);
  }
  const whole = recordingOf(debug, { workspace, stateDir, token }, limit);
  const secrets = namesIn(whole).flatMap(({ name, secret }) => (secret && !keep.includes(name) ? name : []));
  const bytes = await writeRecording(leaveOut(whole, { names: new Set([...secrets, ...omit]) }));
  await explained(out, () => writeFileAtomic(out, Buffer.from(bytes.buffer)));
  const stops = `${counted(whole.stop.length, 'stop')}${run.reachedLimit ? ', the limit,' : ''}`;
  const ending = signal ? `Interrupted by ${signal}.` : `The program exited with code ${code}.`;
  warn(`Recorded ${stops} in ${out} (${Math.ceil(bytes.length / 1024)} KiB). ${ending}${describeLeftOut(secrets)}`);
  return code;
}
