import type { Heritage, Tree } from '../children/tree.ts';
import type { Client } from '../client.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { type AttachOptions, type LaunchOptions, unsupportedOptions } from './options.ts';

/** Lets go of what a session has taken hold of, and with `terminate` ends it. */
export type Leave = (terminate: boolean) => Promise<void>;

export interface Subject {
  inspector: Inspector;
  entry?: string | undefined;
  waits: boolean;
  held?: boolean;
  isThread?: boolean;
}

/** What a session offers the code that starts it. */
export interface Start {
  client: Client;
  /** Aborts when the client asks for the end. */
  leaving: AbortSignal;
  /** Says how to let go, as soon as there may be something to let go of. */
  hold(leave: Leave): void;
  /** Makes this the session's target. Its worker threads get sessions if there is a `tree`. */
  debug(subject: Subject, heritage: Heritage, tree: Tree | undefined): Promise<unknown>;
  /** Gives nothing for a client that can't start child sessions. */
  plant(heritage: Heritage): Tree | undefined;
}

export function noteUnsupported(client: Client, args: object, read: LaunchOptions | AttachOptions): void {
  const names = unsupportedOptions(args, read).map((name) => JSON.stringify(name));
  if (names.length === 0) return;
  const [options, they] = names.length === 1 ? ['option', 'it has'] : ['options', 'they have'];
  client.note(`The Node adapter does not support the ${options} ${names.join(', ')} here, so ${they} no effect.`);
}
