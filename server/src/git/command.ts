import { devNull } from 'node:os';
import { type Child, startChild } from '../process/child.ts';
import { within } from '../process/deadline.ts';

/** A huge repository on a cold disk takes a while; longer than this, git is taken to be stuck. */
const TIMEOUT_MS = 60_000;

/** A repository's configuration can name programs to run, and opening a folder is no consent to that. */
const HARMLESS = ['--no-optional-locks', '--no-pager', '-c', 'core.fsmonitor=', '-c', `core.hooksPath=${devNull}`];
const ENVIRONMENT = {
  // A partial clone would fetch what it lacks, through whatever program its configuration names.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
  // These are set when the gateway is started from a hook or an alias, and mean another repository.
  GIT_DIR: null,
  GIT_WORK_TREE: null,
  GIT_INDEX_FILE: null,
  GIT_COMMON_DIR: null,
  // With this, `git config` would read another file than the other commands do.
  GIT_CONFIG: null,
};

export interface Output {
  bytes: Buffer;
  /** There was more than was asked for. */
  cut: boolean;
}

/** Runs git commands that only read. */
export class Git {
  readonly #running = new Set<Child>();
  #closed = false;

  /** Gives `undefined` if git is absent or fails, as it does where there is no repository. */
  async run(cwd: string, args: string[], mostBytes = 2 ** 24): Promise<Output | undefined> {
    if (this.#closed) return undefined;
    // `-C`, since Windows would look for the program in a working folder first.
    const command = { command: 'git', args: ['-C', cwd, ...HARMLESS, ...args], env: ENVIRONMENT };
    const child = await startChild(command).catch(() => undefined);
    if (!child) return undefined;
    this.#running.add(child);
    const chunks: Buffer[] = [];
    let size = 0;
    child.stdin.end();
    child.stdout.on('data', (chunk: Buffer) => {
      if (size > mostBytes) return;
      chunks.push(chunk);
      size += chunk.length;
      if (size > mostBytes) void child.stop();
    });
    const exit = (await within(this.#closed ? 0 : TIMEOUT_MS, child.exited)) ?? (await child.stop());
    this.#running.delete(child);
    const cut = size > mostBytes;
    return exit.code === 0 || cut ? { bytes: Buffer.concat(chunks), cut } : undefined;
  }

  /** Options that turn off every filter, which `git status` would run on changed files; `undefined` if none can. */
  async withoutFilters(cwd: string): Promise<string[] | undefined> {
    const listed = await this.run(cwd, ['config', '--list', '--name-only', '-z']);
    if (!listed || listed.cut) return undefined;
    const keys = listed.bytes.toString().split('\0');
    const filters = new Set(keys.flatMap((key) => /^filter\..*\./s.exec(key) ?? []));
    // Such a name can't be given on a command line.
    if ([...filters].some((filter) => /[=\ufffd]/.test(filter))) return undefined;
    return [...filters].flatMap((filter) =>
      ['clean=', 'process=', 'required=false'].flatMap((off) => ['-c', filter + off]),
    );
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#running].map((child) => child.stop()));
  }
}
