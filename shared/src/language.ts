// The routes under `api/language`, and the gateway's own messages on a leased `lsp` socket. See `docs/protocol.md`.

/** One of the servers that a file goes to. */
export interface ServerPlace {
  id: string;
  name: string;
  /** Where it runs: a root, or a project's folder in one. */
  folder: string;
}

/** A section of a workspace's settings that servers don't get until the user allows it. */
export interface WithheldSettings {
  root: string;
  section: string;
  /** The values, as JSON. */
  text: string;
  digest: string;
}

export interface LeaseNotifications {
  /** The first message. `log` is what the process has logged so far. */
  'stillpoint/lease': { pid: number; warm: boolean; log: string };
  'stillpoint/log': { text: string };
  'stillpoint/withheld': { settings: WithheldSettings[] };
}
