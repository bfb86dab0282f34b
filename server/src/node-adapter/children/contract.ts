// What the adapter and the code that it preloads into a program's processes agree on.

/** Holds the adapter's port and secret, with a space between. */
export const ADDRESS_VARIABLE = 'STILLPOINT_NODE_DEBUGGER';
/** Marks the one process that the adapter reaches through Node's own inspector socket. */
export const INSPECTOR_FLAG = '--inspect-brk=127.0.0.1:0';
/** The name of the thread that carries a process's inspector messages. */
export const RELAY_NAME = 'stillpoint-relay';

/** A process's first line to the adapter. Each further line, either way, is a message of the inspector's protocol. */
export interface Greeting {
  secret: string;
  pid: number;
  /** The real path of its main file, or `''`. */
  script: string;
}
