import type { Events } from '../gateway/events.ts';
import type { Workspace } from './workspace.ts';

/** Publishes `changed` and `moved` for what happens on disk. */
export class Watcher {
  constructor(_workspace: Workspace, _events: Events, _warn: (message: string) => void) {}

  /**
   * Follows one file closely: its changes are published wherever it is, even outside the roots or in a folder that
   * isn't watched, and a rename by another program is published as `moved`.
   */
  track(_path: string): void {}

  async close(): Promise<void> {}
}
