// Which ports the workspace's programs listen on, as Linux's /proc tells.
import { readdir, readFile, readlink } from 'node:fs/promises';
import { basename } from 'node:path';
import type { ListeningPort } from '#shared/hub/previews.ts';
import { nodeAdapter } from '../installation.ts';

interface Row {
  address: string;
  port: number;
  peerPort: number;
  listens: boolean;
  link: string;
}

interface Owner {
  pid: number;
  words: string[];
}

/** The addresses at which a tunnel finds a server: any, 127.0.0.1 and ::1, as /proc writes them. */
const REACHED = /^(0+|(0{16}FFFF0000)?0100007F|0{24}01000000)$/;
const OTHER_DEBUGGER =
  /dapDebugServer|debugpy[./](adapter|launcher)( |$)|^(\S*\/)?(dlv|lldb-\S+|codelldb|gdb\S*|epmd)( |$)/;

/** By the start of a command line. A debugger's ports, and those that it connects to, run any code. */
function isDebugger(words: string[]): boolean {
  const start = words.slice(0, 4).join(' ');
  return start.includes(basename(nodeAdapter)) || OTHER_DEBUGGER.test(start);
}

const textOf = (path: string): Promise<string> => readFile(path, 'utf8').catch(() => '');

async function readRows(): Promise<Row[]> {
  const tables = await Promise.all(['tcp', 'tcp6'].map((name) => textOf(`/proc/net/${name}`)));
  return tables
    .flatMap((table) => table.trim().split('\n').slice(1))
    .map((line) => {
      const [, address = '', port, , peerPort, state, ...rest] = line.trim().split(/[\s:]+/);
      const link = `socket:[${rest[7]}]`;
      return { address, port: Number(`0x${port}`), peerPort: Number(`0x${peerPort}`), listens: state === '0A', link };
    });
}

async function readOwners(): Promise<Map<string, Owner>> {
  const owners = new Map<string, Owner>();
  const read = async (pid: string): Promise<void> => {
    const fds = await readdir(`/proc/${pid}/fd`).catch(() => []);
    const links = await Promise.all(fds.map((fd) => readlink(`/proc/${pid}/fd/${fd}`).catch(() => '')));
    const owner = { pid: Number(pid), words: (await textOf(`/proc/${pid}/cmdline`)).split('\0') };
    for (const link of links) owners.set(link, owner);
  };
  await Promise.all((await readdir('/proc').catch(() => [])).filter((name) => /^\d+$/.test(name)).map(read));
  return owners;
}

export class Ports {
  /** The ports that tunnels have led to. The gateway's other connections are to debuggers. */
  readonly tunnelled = new Set<number>();
  #reading: Promise<ListeningPort[]> | undefined;

  /** Leaves out the gateway's own port and debuggers'. Those who ask at the same time share one reading. */
  list(): Promise<ListeningPort[]> {
    this.#reading ??= this.#read().finally(() => {
      this.#reading = undefined;
    });
    return this.#reading;
  }

  async #read(): Promise<ListeningPort[]> {
    const [rows, owners] = await Promise.all([readRows(), readOwners()]);
    const hidden = new Set<number>();
    for (const { link, listens, port, peerPort } of rows) {
      const { pid, words = [] } = owners.get(link) ?? {};
      const ours = pid === process.pid && (listens || !this.tunnelled.has(peerPort));
      if (ours || isDebugger(words)) hidden.add(listens ? port : peerPort);
    }
    const found = new Map<number, ListeningPort>();
    for (const { link, listens, port, address } of rows) {
      const program = owners.get(link)?.words[0];
      if (listens && program && REACHED.test(address) && !hidden.has(port))
        found.set(port, { port, program: basename(program.replace(/ .*/s, '')) });
    }
    return [...found.values()].sort((a, b) => a.port - b.port);
  }
}
