// What features and presets' extensions know of the language servers. It holds types alone from Monaco's side.
import { signal } from '@preact/signals';
import type { BaseLanguageClient } from 'vscode-languageclient/browser.js';

/** One server process as this page uses it. A restart or a new link makes a new one. */
export interface RunningServer {
  /** Its entry's id, such as `clangd`. */
  id: string;
  name: string;
  /** The folder that it was started in. */
  root: string;
  client: BaseLanguageClient;
  /** Aborted when this page stops using it. */
  ended: AbortSignal;
  /** Whether the file is one of its own. */
  serves(path: string): boolean;
  restart(): void;
  /** Adds to what the status bar says of it. Each call changes only the fields that it gives. */
  show(status: { busy?: string | undefined; note?: string | undefined }): void;
}

/** Those that have been initialised, a language's main server before its others. */
export const runningServers = signal<RunningServer[]>([]);

export function serversOf(path: string): RunningServer[] {
  return runningServers.value.filter((server) => server.serves(path));
}

/** What a preset adds in the page: the default export of `extensions/SERVER_ID.ts`, loaded with that server. */
export interface Extension {
  /** Runs before the client starts, so that no notification is missed. It cleans up when `server.ended` aborts. */
  attach(server: RunningServer): void;
  /** Actions for the server's menu in the status bar. */
  menu?(server: RunningServer): { title: string; run(): unknown }[];
}
