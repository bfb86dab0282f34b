// What the page knows of its language servers. Nothing here needs Monaco.
import { signal } from '@preact/signals';
import type { Problem } from '#shared/errors.ts';
import type { ServerPlace } from '#shared/language.ts';
import { baseName, relativePath } from '../shell/workspace.ts';
import type { ServerLog } from './log.ts';

export type ServerState = 'starting' | 'ready' | 'failed' | 'stopped';

export interface Progress {
  title: string;
  message?: string | undefined;
  percentage?: number | undefined;
  cancel?: (() => void) | undefined;
}

export interface Status {
  state: ServerState;
  /** Why it last ended, until it is ready again. */
  problem?: Problem | undefined;
  progress?: Progress[];
  /** Given while some of the workspace's settings are kept from it. */
  reviewSettings?: (() => unknown) | undefined;
  /** These three are its extension's. */
  busy?: string | undefined;
  note?: string | undefined;
  menu?(): { title: string; run(): unknown }[];
}

/** A server in a folder, through all of its restarts. */
export interface Slot extends ServerPlace {
  readonly status: Status;
  readonly log: ServerLog;
  /** Changes only the fields that it gives. */
  update(status: Partial<Status>): void;
  restart(): void;
  stop(): void;
  showProblem(): void;
}

export const slots = signal<Slot[]>([]);

/** The servers of each open file, the main one first. */
export const assigned = signal<ReadonlyMap<string, Slot[]>>(new Map());

export function slotsOf(path: string | undefined): Slot[] {
  return assigned.value.get(path ?? '') ?? [];
}

export function folderLabel({ folder }: Pick<Slot, 'folder'>): string {
  return relativePath(folder) || baseName(folder);
}

/** Its name, with its folder if another has that name too. */
export function labelOf(slot: Slot): string {
  const twin = slots.value.some((other) => other !== slot && other.name === slot.name);
  return twin ? `${slot.name} (${folderLabel(slot)})` : slot.name;
}
