// A workspace's debugger with no gateway around it.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Launch } from '#shared/presets.ts';
import { Configuration } from '../config/configuration.ts';
import { Debugger } from '../debug/debugger.ts';
import { traceTo } from '../debug/trace.ts';
import type { Workspace } from '../files/workspace.ts';
import { Events } from '../gateway/events.ts';
import { Traffic } from '../inspector/traffic.ts';
import { Launcher } from '../launch/launcher.ts';
import { catalogOf, presets } from '../presets/catalog.ts';
import { shellWord } from '../presets/remedy.ts';
import { StateStore } from '../state/store.ts';
import { PipedTerminals } from './piped-terminals.ts';

export interface Headless {
  debug: Debugger;
  terminals: PipedTerminals;
  /** Ends every process. The history and the console can still be read. */
  close(): Promise<void>;
}

export interface HeadlessOptions {
  workspace: Workspace;
  stateDir: string;
  /** Added to the program's own. */
  args: string[];
  trace: string | undefined;
  warn(message: string): void;
}

function withArguments(own: unknown, more: string[]): unknown {
  if (typeof own !== 'string') return [...(Array.isArray(own) ? own : []), ...more];
  // A line is left as one only where it needs a shell.
  return [own, ...more.map(shellWord)].join(' ');
}

export async function openHeadless({ workspace, stateDir, args, trace, warn }: HeadlessOptions): Promise<Headless> {
  // The workspace's own breakpoints and watches are neither used nor changed. What the user approved still holds.
  const { approved } = (await StateStore.open(stateDir, workspace, warn)).state;
  const scratch = await mkdtemp(join(tmpdir(), 'stillpoint-record-'));
  const store = await StateStore.open(scratch, workspace, warn);
  store.update({ approved });
  const configuration = new Configuration({ presets: catalogOf(presets), workspace, store, stateDir });
  const terminals = new PipedTerminals(workspace.root);
  const adjust = (launch: Launch): Launch => {
    if (launch.request !== 'launch') return launch;
    terminals.programIsNext = true;
    // Only a program in a terminal has an input.
    return {
      ...launch,
      console: 'integratedTerminal',
      ...(args.length > 0 && { args: withArguments(launch.args, args) }),
    };
  };
  const launcher = new Launcher({ workspace, configuration, stateDir, terminals, adjust });
  const debug = new Debugger({
    workspace,
    events: new Events(),
    watcher: { track: () => {} },
    store,
    launcher,
    terminals,
    tracer: trace === undefined ? undefined : traceTo(trace, warn),
    traffic: new Traffic(),
    unwatchedMinutes: Infinity,
  });
  const close = async (): Promise<void> => {
    await launcher.close(debug.close());
    await Promise.all([terminals.close(), store.flush()]);
    await rm(scratch, { recursive: true, force: true });
  };
  return { debug, terminals, close };
}
