// What a preset says about capturing and recording on its adapter.
import { dirname } from 'node:path';
import type { Dap, Send } from '#shared/debug/dap.ts';
import { isOwnFrame } from '#shared/debug/snapshot.ts';
import type { AdapterClient } from '../debug/adapter.ts';
import { isInside } from '../files/roots.ts';
import type { Adapter } from '../presets/preset.ts';

export interface CaptureRules {
  /** Scopes and variables that are not opened unless someone asks. */
  skip?: { name?: RegExp; type?: RegExp; value?: RegExp };
  /** The paths of code that isn't the user's, though the adapter doesn't say so. */
  library?: RegExp;
  /** Nor is any code outside the workspace. */
  workspaceOnly?: boolean;
  /** Runs before the program does. If it fails, listing an object may run code, so none is opened unasked. */
  prime?(send: Send): Promise<void>;
  /** Names the object that a variable with children stands for. `evaluate` works in that variable's frame. */
  identify?(
    variable: Dap.Variable,
    evaluate: (expression: string) => Promise<string>,
  ): string | number | undefined | Promise<string | undefined>;
  /** The adapter answers `stillpoint/capture`. */
  bulk?: boolean;
}

/** Without any, a recording launches with `stopOnEntry`, steps in, and steps out of code that isn't the user's. */
export interface RecordRules {
  /** What leads from one of the user's lines to the next. */
  move: 'stepIn' | 'continue';
  /** Has the adapter stop at the user's next line, or no longer. `starting` tells that the program has yet to run. */
  trace?(adapter: Pick<AdapterClient, 'send' | 'exchange'>, on: boolean, starting: boolean): Promise<unknown>;
  /** What the adapter prints about each stop, which would bury the program's own output. */
  chatter?: RegExp;
  /**
   * Every line of the user's files gets a breakpoint, which catches the calls that a library makes. The files are
   * those that `sources` gives and those that a stop is in. The first stop is in the function `entry`.
   */
  lines?: { entry?: string; except?: RegExp; sources?(send: Send): Promise<string[]> };
}

export function isOwnPath({ capture, place }: Adapter, path: string): boolean {
  if (capture?.library?.test(path)) return false;
  if (!capture?.workspaceOnly || !place) return true;
  const folders = [place.root, ...(place.roots ?? []).map((root) => root.path), dirname(place.file ?? path)];
  return folders.slice(0, place.file ? undefined : -1).some((folder) => isInside(folder, path));
}

export function isUsersFrame(adapter: Adapter, frame: Dap.StackFrame): boolean {
  return isOwnFrame(frame) && (!frame.source?.path || isOwnPath(adapter, frame.source.path));
}
