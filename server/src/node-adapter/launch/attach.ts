import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Heritage } from '../children/tree.ts';
import { Inspector } from '../inspector/inspector.ts';
import { readSourceOptions } from '../sources/options.ts';
import { pathOfUrl } from '../sources/paths.ts';
import { askInspector, exitProgram, type Found, findInspector, RETRY_MS } from './attachment.ts';
import { type Restart, readAttachOptions } from './options.ts';
import { openInspectorOf } from './process-id.ts';
import { noteUnsupported, type Start } from './start.ts';

const ANSWER_MS = 2000;

/** Tells whether `--inspect-brk` is holding the program. */
async function isHeld(inspector: Inspector): Promise<boolean> {
  let waiting = false;
  inspector.on('NodeRuntime.waitingForDebugger', () => {
    waiting = true;
  });
  await inspector.send('NodeRuntime.enable').catch(() => {});
  return waiting;
}

/** The program's main file, if it is a file here too. */
function entryOf({ script }: Found): string | undefined {
  const path = pathOfUrl(script);
  return path && existsSync(path) ? path : undefined;
}

/** Tells whether the program's next run has come to listen where the last one did. */
async function comesBack(
  { origin, url }: Found,
  { delay, maxAttempts }: Restart,
  leaving: AbortSignal,
): Promise<boolean> {
  for (let attempt = 0; attempt < maxAttempts && !leaving.aborted; attempt++) {
    await sleep(Math.max(delay, RETRY_MS), undefined, { signal: leaving }).catch(() => {});
    const next = await askInspector(origin, AbortSignal.any([leaving, AbortSignal.timeout(ANSWER_MS)])).catch(() => {});
    if (next && next.url !== url) return true;
  }
  return false;
}

/** Answers `attach`. */
export async function attach(start: Start, args: object): Promise<void> {
  const { client, leaving } = start;
  const options = readAttachOptions(args);
  const { address, port, processId, timeout, restart, cwd } = options;
  readSourceOptions(args);
  noteUnsupported(client, args, options);
  const found = await (processId
    ? openInspectorOf(processId, timeout, leaving)
    : findInspector(address, port, timeout, leaving));
  const inspector = await Inspector.connect(found.url);
  // Node drops our breakpoints and resumes when the connection closes.
  start.hold(async (terminate) => {
    if (terminate) await exitProgram(inspector);
    inspector.close();
    await inspector.hungUp;
  });
  const heritage: Heritage = { request: 'attach', configuration: args, known: cwd ? [cwd] : [] };
  const held = await isHeld(inspector);
  const entry = held && !options.continueOnAttach ? entryOf(found) : undefined;
  const tree = options.autoAttachChildProcesses ? start.plant(heritage) : undefined;
  await start.debug({ inspector, entry, waits: false, held }, heritage, tree);
  client.tell('process', { name: found.origin, systemProcessId: processId, startMethod: 'attach' });
  client.tell('initialized', undefined);
  void inspector.closed.then(async () => {
    // A process id names one run only.
    const waits = restart && !processId && !leaving.aborted;
    if (waits) client.note(`The program has ended. Waiting for it to listen at ${found.origin} again.`);
    client.tell('terminated', waits && (await comesBack(found, restart, leaving)) ? { restart: true } : undefined);
  });
}
