import { isAbsolute, win32 } from 'node:path';
import { once, type Recording } from '#shared/recording/format.ts';
import { withoutValues } from '#shared/recording/leave-out.ts';
import { maskOf, SHORTEST_SECRET, treated } from '#shared/recording/masking.ts';
import type { Debugger } from '../debug/debugger.ts';
import type { Workspace } from '../files/workspace.ts';
import { newCursor } from '../history/history.ts';
import { Environment, settingsOf } from './environment.ts';
import { pathScrubber } from './paths.ts';
import { tablesOf } from './tables.ts';

export interface Surroundings {
  workspace: Workspace;
  stateDir: string;
  token: string;
}

/** The latest run as a recording, without its environment, the token and this machine's paths. */
export function recordingOf(
  debug: Debugger,
  { workspace, stateDir, token }: Surroundings,
  mostStops = Infinity,
): Recording {
  const history = { pieces: [], moments: [], sources: [], first: 1, ...debug.history.read(newCursor()) };
  history.moments = history.moments.slice(0, mostStops);
  const { entries } = debug.console.read(debug.console.start, Infinity);
  const isOwnPath = (text: string): boolean => isAbsolute(text) && workspace.rootOf(text) !== undefined;
  const environment = new Environment(debug.launches.flatMap(settingsOf), process.env, isOwnPath);
  const mask = maskOf([...environment.secrets, ...(token.length >= SHORTEST_SECRET ? [token] : [])]);
  const scrubPaths = pathScrubber({ roots: workspace.roots, stateDir });

  // A path is what ties a frame to its source, so two may not become one.
  const taken = new Set<string>();
  const path = once((whole: string): string => {
    if (whole.startsWith('adapter:')) return whole;
    const scrubbed = isOwnPath(whole) ? workspace.shown(whole) : scrubPaths(whole);
    // A remote program's path may be of another system. Windows' rule takes in both kinds.
    const short = mask(
      win32.isAbsolute(scrubbed) ? ['…', ...scrubbed.split(/[\\/]/).filter(Boolean).slice(-2)].join('/') : scrubbed,
    );
    let unique = short;
    for (let count = 2; taken.has(unique); count++) unique = `${count}/${short}`;
    taken.add(unique);
    return unique;
  });
  const text = once((whole: string) => scrubPaths(mask(environment.maskEntries(whole))));
  const recording = treated(withoutValues(tablesOf(history, entries), environment.holds), { text, path });
  return { ...recording, source: recording.source.map((one) => ({ ...one, text: scrubPaths(mask(one.text)) })) };
}
