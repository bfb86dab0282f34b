import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { Failure } from '#shared/errors.ts';
import type { Approval, FileProblem } from '#shared/launch/overview.ts';
import { settingsPaths } from '#shared/launch/paths.ts';
import type { AdapterEntry } from '#shared/presets.ts';
import type { Workspace } from '../files/workspace.ts';
import type { Catalog } from '../presets/catalog.ts';
import { shellWord } from '../presets/remedy.ts';
import type { StateStore } from '../state/store.ts';
import { type Entry, entriesOf, entrySchemas } from './entries.ts';
import { isRecord, JsoncFile } from './jsonc.ts';

export interface Pending extends Approval {
  /** Its id and its aliases. */
  names: string[];
}

/** The presets, with the user's entries and the workspace's approved ones laid over them. */
export interface Configured {
  catalog: Catalog;
  problems: FileProblem[];
  pending: Pending[];
}

export interface ConfigurationOptions {
  presets: Catalog;
  workspace: Workspace;
  store: StateStore;
  stateDir: string;
}

/** Spells out characters that could hide or reorder part of what the user is asked to allow. */
function visible(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (found) => `\\u{${found.codePointAt(0)?.toString(16)}}`);
}

function approvalOf(kind: Approval['kind'], id: string, given: Entry, entry: Entry): Pending {
  const { command, args = [], aliases = [], host = '127.0.0.1', port } = entry as AdapterEntry;
  const withoutCommand = port ? `connect to ${host}:${port}` : '(the program that the preset finds)';
  const { command: _, args: __, ...rest } = given;
  const lines = Object.entries(rest).map(([key, value]) => visible(`${key}: ${JSON.stringify(value)}`));
  return {
    kind,
    id,
    names: [id, ...aliases],
    digest: createHash('sha256')
      .update(JSON.stringify([kind, id, given]))
      .digest('hex'),
    runs: visible(command ? [command, args].flat().map(shellWord).join(' ') : withoutCommand),
    more: lines.join('\n') || undefined,
  };
}

/** Reads the two `config.json` files each time that it is asked, so that edits need no restart. */
export class Configuration {
  readonly #options: ConfigurationOptions;
  readonly #listeners: ((configured: Configured) => void)[] = [];

  constructor(options: ConfigurationOptions) {
    this.#options = options;
  }

  onLoad(listener: (configured: Configured) => void): void {
    this.#listeners.push(listener);
  }

  async load(): Promise<Configured> {
    const { presets, workspace, store, stateDir } = this.#options;
    const [user, project] = await Promise.all([
      JsoncFile.read(join(stateDir, 'config.json')),
      JsoncFile.read(join(workspace.root, settingsPaths.config), settingsPaths.config),
    ]);
    const { adapters, servers, languages } = presets;
    const catalog = {
      ...presets,
      adapters: new Map(adapters),
      servers: new Map(servers),
      languages: new Map(languages),
    };
    const pending: Pending[] = [];
    for (const file of [user, project]) {
      const top = file.value([]);
      for (const key of Object.keys(isRecord(top) ? top : {})) {
        if (!Object.hasOwn(entrySchemas, key) && key !== '$schema')
          file.report([key], `The key "${key}" is not known. Use "adapters", "servers" or "languages".`);
      }
      for (const kind of ['adapters', 'servers', 'languages'] as const) {
        const known: Map<string, object> = catalog[kind];
        for (const { id, given, entry } of entriesOf(file, kind, known)) {
          const approval = file === project && kind !== 'languages' && approvalOf(kind, id, given, entry);
          if (approval && store.state.approved[`${kind}.${id}`] !== approval.digest) pending.push(approval);
          else known.set(id, entry);
        }
      }
      for (const at of isRecord(file.value(['languages'])) ? file.places('languages', 'object') : []) {
        const server = file.value([...at, 'server']);
        const waits = pending.some(({ kind, id }) => kind === 'servers' && id === server);
        if (typeof server === 'string' && !catalog.servers.has(server) && !waits)
          file.report([...at, 'server'], `There is no language server named "${server}".`);
      }
    }
    // So that the line of a problem can be shown.
    if (user.problems.length > 0) workspace.admit(user.path);
    const configured = { catalog, pending, problems: [...user.problems, ...project.problems] };
    for (const listener of this.#listeners) listener(configured);
    return configured;
  }

  /** Allows the entries that the user was shown. One that has changed since is refused. */
  async approve(digests: string[]): Promise<void> {
    const { store } = this.#options;
    const { pending } = await this.load();
    const approved = { ...store.state.approved };
    for (const digest of digests) {
      const found = pending.find((one) => one.digest === digest);
      if (found) approved[`${found.kind}.${found.id}`] = digest;
      else if (!Object.values(approved).includes(digest))
        throw new Failure(
          'changed-on-disk',
          `${settingsPaths.config} has changed since it was shown. Review it again.`,
        );
    }
    store.update({ approved });
  }
}

export function needsApproval({ kind, id }: Approval): Failure {
  return new Failure(
    'wrong-state',
    `The ${kind.slice(0, -1)} "${id}" is defined in ${settingsPaths.config} and needs your approval before it runs.`,
  );
}
