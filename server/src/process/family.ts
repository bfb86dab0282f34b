import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

interface Entry {
  pid: number;
  parent: number;
  /** The session on Linux, elsewhere the process group. */
  leader: number;
  /** Tells a process from a later one with the same id. */
  born: string;
}

/** Long enough to flush and close files; short enough that Stop feels immediate. */
const TERMINATE_MS = 700;
const KILL_MS = 2000;
const POLL_MS = 10;

function readProc(): Entry[] {
  const entries: Entry[] = [];
  for (const name of readdirSync('/proc')) {
    if (!/^\d+$/.test(name)) continue;
    try {
      const stat = readFileSync(`/proc/${name}/stat`, 'latin1');
      const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
      if (fields[0] === 'Z') continue;
      entries.push({ pid: Number(name), parent: Number(fields[1]), leader: Number(fields[3]), born: fields[19] ?? '' });
    } catch {
      // It ended while the table was being read.
    }
  }
  return entries;
}

function readPs(): Entry[] {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,pgid=,stat=,lstart='], { encoding: 'utf8' });
  return table.split('\n').flatMap((row) => {
    const [pid, parent, leader, state, ...born] = row.trim().split(/\s+/);
    if (!state || state.startsWith('Z')) return [];
    return [{ pid: Number(pid), parent: Number(parent), leader: Number(leader), born: born.join(' ') }];
  });
}

/**
 * A process that leads its own session, with everything that it started. A process group would not do: debuggers
 * put the program in a group of its own, and programs detach their children.
 */
export class Family {
  readonly #leader: number;
  readonly #known = new Map<number, string>();

  constructor(leader: number) {
    this.#leader = leader;
  }

  /** The living members. Call it before any of them ends: an orphan in another session can't be traced later. */
  survey(): number[] {
    if (process.platform === 'win32') return [];
    const table = process.platform === 'linux' ? readProc() : readPs();
    const members = new Set<number>();
    for (let size = -1; size !== members.size; ) {
      size = members.size;
      for (const { pid, parent, leader, born } of table) {
        // One that was forked a moment ago, or that a client's terminal runs, leads no session.
        const own = pid === this.#leader || leader === this.#leader;
        if (own || members.has(parent) || members.has(leader) || this.#known.get(pid) === born) {
          members.add(pid);
          this.#known.set(pid, born);
        }
      }
    }
    return [...members];
  }

  /** Sends SIGTERM, then SIGKILL to what is left, and resolves when all are gone. */
  async end(): Promise<void> {
    if (process.platform === 'win32') return this.#endOnWindows();
    // A stopped process handles SIGTERM only once it is continued.
    if (!this.#signal('SIGTERM', 'SIGCONT')) return;
    for (let waited = 0; waited < TERMINATE_MS; waited += POLL_MS) {
      await sleep(POLL_MS);
      if (this.survey().length === 0) return;
    }
    for (let waited = 0; waited < KILL_MS && this.#signal('SIGKILL'); waited += POLL_MS) await sleep(POLL_MS);
  }

  #signal(...signals: NodeJS.Signals[]): boolean {
    const members = this.survey();
    for (const pid of members) {
      try {
        for (const signal of signals) process.kill(pid, signal);
      } catch {
        // It ended since the survey.
      }
    }
    return members.length > 0;
  }

  #endOnWindows(): void {
    try {
      execFileSync('taskkill', ['/pid', String(this.#leader), '/t', '/f'], { stdio: 'ignore' });
    } catch {
      // It had ended already.
    }
  }
}
