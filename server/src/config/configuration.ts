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
import { ownTools } from '../tools/own-tools.ts';
import { type Recipe, sourceOf } from '../tools/recipe.ts';
import { entriesOf, entrySchemas, type Given } from './entries.ts';
import { isRecord, JsoncFile } from './jsonc.ts';

export interface Pending extends Approval {
  /** Its id and its aliases. */
  names: string[];
  /** What its digest is stored under. */
  key: string;
}

/** The presets, with the user's entries and the workspace's approved ones laid over them. */
export interface Configured {
  catalog: Catalog;
  problems: FileProblem[];
  pending: Pending[];
}

/** What all roots define together. Of two that define one id, the earlier has its way. */
export interface Combined extends Configured {
  /** What holds in each root, by its path. */
  roots: Map<string, Configured>;
}

export interface ConfigurationOptions {
  presets: Catalog;
  workspace: Workspace;
  store: StateStore;
  stateDir: string;
}

/** Spells out characters that could hide or reorder part of what the user is asked to allow. */
export function visible(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (found) => `\\u{${found.codePointAt(0)?.toString(16)}}`);
}

/** `root` is given where one state serves more than one folder, so that what is allowed in one isn't in another. */
function approvalOf(kind: Approval['kind'], { id, given, entry }: Given, file: string, root: string[]): Pending {
  const { command, args = [], aliases = [], host = '127.0.0.1', port } = entry as AdapterEntry;
  const reached = port ? `connect to ${host}:${port}` : '(the program that the preset finds)';
  const withoutCommand = kind === 'tools' ? `install from ${sourceOf(entry.install as Recipe)}` : reached;
  const { command: _, args: __, ...rest } = given;
  const lines = Object.entries(rest).map(([key, value]) => visible(`${key}: ${JSON.stringify(value)}`));
  return {
    kind,
    id,
    file,
    key: [`${kind}.${id}`, ...root].join(' '),
    names: [id, ...aliases],
    digest: createHash('sha256')
      .update(JSON.stringify([kind, id, given, ...root]))
      .digest('hex'),
    runs: visible(command ? [command, args].flat().map(shellWord).join(' ') : withoutCommand),
    more: lines.join('\n') || undefined,
  };
}

const KINDS = ['adapters', 'servers', 'languages', 'tools'] as const;

function copyOf(catalog: Catalog): Catalog {
  const { adapters, servers, languages, tools } = catalog;
  return {
    adapters: new Map(adapters),
    servers: new Map(servers),
    languages: new Map(languages),
    tools: new Map(tools),
  };
}

/** Lays a file's entries over a catalog, but for those that `withheld` gives an approval for. */
function layOver(
  under: Catalog,
  file: JsoncFile,
  withheld: (kind: Approval['kind'], given: Given) => Pending | undefined,
  root?: string,
): Configured {
  const catalog = copyOf(under);
  const pending: Pending[] = [];
  const top = file.value([]);
  for (const key of Object.keys(isRecord(top) ? top : {})) {
    if (!Object.hasOwn(entrySchemas, key) && key !== '$schema')
      file.report([key], `The key "${key}" is not known. Use "adapters", "servers", "languages" or "tools".`);
  }
  for (const kind of KINDS) {
    const known: Map<string, object> = catalog[kind];
    for (const given of kind === 'tools' ? ownTools(file, catalog.tools, root) : entriesOf(file, kind, known)) {
      const approval = kind !== 'languages' && withheld(kind, given);
      if (approval) pending.push(approval);
      else known.set(given.id, given.entry);
    }
  }
  for (const at of isRecord(file.value(['languages'])) ? file.places('languages', 'object') : []) {
    const server = file.value([...at, 'server']);
    const waits = pending.some(({ kind, id }) => kind === 'servers' && id === server);
    if (typeof server === 'string' && !catalog.servers.has(server) && !waits)
      file.report([...at, 'server'], `There is no language server named "${server}".`);
  }
  return { catalog, pending, problems: file.problems };
}

function combine(user: Configured, roots: Map<string, Configured>): Combined {
  const catalog = copyOf(user.catalog);
  const each = [...roots.values()];
  for (const root of each.toReversed()) {
    for (const kind of KINDS) {
      const known: Map<string, object> = catalog[kind];
      for (const [id, entry] of root.catalog[kind]) if (entry !== user.catalog[kind].get(id)) known.set(id, entry);
    }
  }
  const problems = [user, ...each].flatMap((one) => one.problems);
  return { catalog, roots, problems, pending: each.flatMap((one) => one.pending) };
}

/** Reads the `config.json` files each time that it is asked, so that edits need no restart. */
export class Configuration {
  readonly #options: ConfigurationOptions;
  readonly #listeners: ((configured: Combined) => void)[] = [];

  constructor(options: ConfigurationOptions) {
    this.#options = options;
  }

  onLoad(listener: (configured: Combined) => void): void {
    this.#listeners.push(listener);
  }

  async load(): Promise<Combined> {
    const { presets, workspace, store, stateDir } = this.#options;
    const own = await JsoncFile.read(join(stateDir, 'config.json'));
    const user = layOver(presets, own, () => undefined);
    const oneFolder = workspace.roots.length === 1 && !workspace.file;
    const roots = workspace.roots.map(async ({ path }): Promise<[string, Configured]> => {
      const file = await workspace.read(path, settingsPaths.config);
      const configured = layOver(
        user.catalog,
        file,
        (kind, given) => {
          const approval = approvalOf(kind, given, file.path, oneFolder ? [] : [path]);
          return store.state.approved[approval.key] === approval.digest ? undefined : approval;
        },
        path,
      );
      return [path, configured];
    });
    // So that the line of a problem can be shown.
    if (own.problems.length > 0) workspace.admit(own.path);
    const combined = combine(user, new Map(await Promise.all(roots)));
    for (const listener of this.#listeners) listener(combined);
    return combined;
  }

  /** Allows the entries that the user was shown. One that has changed since is refused. */
  async approve(digests: string[]): Promise<void> {
    const { store } = this.#options;
    const { pending } = await this.load();
    const approved = { ...store.state.approved };
    for (const digest of digests) {
      const found = pending.find((one) => one.digest === digest);
      if (found) approved[found.key] = digest;
      else if (!Object.values(approved).includes(digest))
        throw new Failure(
          'changed-on-disk',
          `${settingsPaths.config} has changed since it was shown. Review it again.`,
        );
    }
    store.update({ approved });
  }
}

export function needsApproval({ kind, id, file }: Approval): Failure {
  return new Failure(
    'wrong-state',
    `The ${kind.slice(0, -1)} "${id}" is defined in ${file} and needs your approval before it runs.`,
  );
}
