import { readFile, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { Turns } from '#shared/turns.ts';
import { validate } from '#shared/validate.ts';
import type { Workspace } from '../files/workspace.ts';
import { decodeText } from '../text/encoding.ts';
import { claim } from './claims.ts';
import { STATE_VERSION, stateSchema, type WorkspaceState } from './format.ts';
import { mergeStates } from './merge.ts';
import { storing } from './storing.ts';

type Warn = (message: string) => void;

const RETRY_MS = 5000;

async function setAside(file: string, why: unknown, warn: Warn): Promise<undefined> {
  const aside = `${file}.damaged-${Date.now()}`;
  const done = await rename(file, aside).then(
    () => `has been set aside as ${aside}`,
    () => `could not be moved from ${file}`,
  );
  warn(`The workspace's state was damaged and ${done}. ${messageOf(why)}`);
}

async function load(file: string, warn: Warn): Promise<WorkspaceState | undefined> {
  let bytes: Buffer;
  try {
    bytes = await readFile(file);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined;
    if (systemCode(error) === 'EISDIR') return setAside(file, 'It is a folder.', warn);
    throw new Failure(
      'internal',
      `The workspace's state can't be read: ${messageOf(error)}. Choose another --state-dir.`,
    );
  }
  try {
    const data: { version?: unknown } | null = JSON.parse(decodeText(bytes));
    if (typeof data?.version !== 'number' || data.version <= STATE_VERSION) return validate(stateSchema, data, 'It');
  } catch (error) {
    return setAside(file, error instanceof SyntaxError ? 'It is not JSON.' : error, warn);
  }
  throw new Failure(
    'unsupported',
    `${file} was written by a newer Stillpoint. Upgrade, or choose another --state-dir.`,
  );
}

/** A workspace's state, in memory and in the state directory. Nothing is written into the user's folder. */
export class StateStore {
  /** Whether this workspace had no state before. */
  readonly isNew: boolean;
  readonly #file: string;
  readonly #warn: Warn;
  #state: WorkspaceState;
  #written: WorkspaceState;
  readonly #writes = new Turns();
  /** Set while writes fail. */
  #retry: NodeJS.Timeout | undefined;

  private constructor(file: string, found: WorkspaceState | undefined, warn: Warn) {
    this.isNew = !found;
    this.#file = file;
    this.#warn = warn;
    this.#state = found ?? stateSchema.parse({ version: STATE_VERSION });
    this.#written = this.#state;
  }

  static async open(stateDir: string, workspace: Workspace, warn: Warn): Promise<StateStore> {
    const file = join(stateDir, 'workspaces', workspace.id, 'state.json');
    return new StateStore(file, await load(file, warn), warn);
  }

  get state(): Readonly<WorkspaceState> {
    return this.#state;
  }

  /** Takes effect at once, and reaches the disk soon after. */
  update(changes: Partial<WorkspaceState>): void {
    this.#state = { ...this.#state, ...changes };
    void this.flush();
  }

  /** Writes what has yet to be. It never rejects. */
  flush(): Promise<void> {
    return this.#writes.take(() => this.#write());
  }

  async #write(): Promise<void> {
    const state = this.#state;
    if (state === this.#written) return;
    const failing = this.#retry !== undefined;
    clearTimeout(this.#retry);
    try {
      await this.#merge(state, failing ? () => {} : this.#warn);
      this.#written = state;
      this.#retry = undefined;
    } catch (error) {
      this.#retry = setTimeout(() => this.flush(), RETRY_MS).unref();
      if (!failing)
        this.#warn(
          `Breakpoints and watches could not be stored, and last only while the gateway runs. ${messageOf(error)}`,
        );
    }
  }

  #merge(state: WorkspaceState, warn: Warn): Promise<void> {
    return storing(this.#file, async () => {
      const held = await claim({ folder: dirname(this.#file) });
      try {
        const found = await load(this.#file, warn);
        const merged = found ? mergeStates(this.#written, state, found) : state;
        await writeFileAtomic(this.#file, `${JSON.stringify(merged, null, 2)}\n`, { mode: 0o600 });
      } finally {
        held.release();
      }
    });
  }
}
