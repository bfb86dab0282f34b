import { mkdir, readFile, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { validate } from '#shared/validate.ts';
import { decodeText } from '../files/encoding.ts';
import type { Workspace } from '../files/workspace.ts';
import { STATE_VERSION, stateSchema, type WorkspaceState } from './format.ts';

type Warn = (message: string) => void;

async function load(file: string, warn: Warn): Promise<WorkspaceState | undefined> {
  let text: string;
  try {
    text = decodeText(await readFile(file));
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined;
    throw new Failure(
      'internal',
      `The workspace's state can't be read: ${messageOf(error)}. Choose another --state-dir.`,
    );
  }
  try {
    const data: { version?: unknown } | null = JSON.parse(text);
    if (typeof data?.version === 'number' && data.version > STATE_VERSION) {
      throw new Failure(
        'unsupported',
        `${file} was written by a newer Stillpoint. Upgrade, or choose another --state-dir.`,
      );
    }
    return validate(stateSchema, data, 'It');
  } catch (error) {
    if (error instanceof Failure && error.problem.code === 'unsupported') throw error;
    const aside = `${file}.damaged-${Date.now()}`;
    await rename(file, aside);
    warn(`The workspace's state was damaged and has been set aside as ${aside}. ${messageOf(error)}`);
    return undefined;
  }
}

/** A workspace's state, in memory and in the state directory. Nothing is written into the user's folder. */
export class StateStore {
  /** Whether this workspace had no state before. */
  readonly isNew: boolean;
  readonly #file: string;
  readonly #warn: Warn;
  #state: WorkspaceState;
  #written: WorkspaceState;
  #writing: Promise<void> = Promise.resolve();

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
    this.#writing = this.#writing.then(() => this.#write());
  }

  flush(): Promise<void> {
    return this.#writing;
  }

  async #write(): Promise<void> {
    const state = this.#state;
    if (state === this.#written) return;
    try {
      await mkdir(dirname(this.#file), { recursive: true, mode: 0o700 });
      await writeFileAtomic(this.#file, `${JSON.stringify(state, null, 2)}\n`, { mode: 0o600 });
      this.#written = state;
    } catch (error) {
      this.#warn(`Breakpoints and watches could not be stored: ${messageOf(error)}`);
    }
  }
}
