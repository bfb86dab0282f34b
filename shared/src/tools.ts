// What the routes under `api/tools` and `stillpoint tools list --json` give.
import type { Problem } from './errors.ts';

export interface ToolInfo {
  id: string;
  name: string;
  role?: string | undefined;
  /**
   * `outdated`: installed, but not as its recipe now says. `found`: not installed by Stillpoint, but on this machine.
   * `unused`: installed, and no entry here defines it.
   */
  state: 'installed' | 'outdated' | 'found' | 'missing' | 'unused';
  version?: string | undefined;
  path?: string | undefined;
  /** What an install would fetch. Absent if Stillpoint can't install it. */
  source?: string | undefined;
  /** It follows a git ref, so an update may always bring something. */
  follows?: boolean | undefined;
  /** Why it is missing. */
  problem?: Problem | undefined;
}

/** A tool's latest install. */
export interface InstallInfo {
  id: string;
  name: string;
  role?: string | undefined;
  /** Tells it from the tool's other installs. */
  run: string;
  phase: 'running' | 'done' | 'failed' | 'cancelled';
  /** What it is doing, or how it ended. */
  step: string;
  problem?: Problem | undefined;
}

export const stateLabels: Record<ToolInfo['state'], string> = {
  installed: 'installed',
  outdated: 'update available',
  found: 'on this machine',
  missing: 'missing',
  unused: 'installed, unused',
};
