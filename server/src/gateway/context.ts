import type { Configuration } from '../config/configuration.ts';
import type { Watcher } from '../files/watcher.ts';
import type { Workspace } from '../files/workspace.ts';
import type { Traffic } from '../inspector/traffic.ts';
import type { Events } from './events.ts';

/** What a feature's routes are given. */
export interface Context {
  workspace: Workspace;
  events: Events;
  watcher: Watcher;
  configuration: Configuration;
  traffic: Traffic;
  /** The state directory, which all workspaces share. */
  stateDir: string;
  /** This workspace's own folder in it. It may not exist yet. */
  ownDir: string;
  /** Reports trouble that has no request to answer. */
  warn(message: string): void;
}
