import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { isAtOrBelow, type WorkspaceEvents } from '#shared/events.ts';
import type { GitStatus } from '#shared/git.ts';
import { FolderWatches } from '../files/folder-watches.ts';
import { entryAt } from '../files/identity.ts';
import type { Context } from '../gateway/context.ts';
import type { Git } from './command.ts';
import { readStatus } from './status.ts';

/** Lets a command finish its writes. A slow repository rests for as long as its last reading took. */
const REST_MS = 150;

/** The status of every root, kept fresh from when it is first asked for. A change is published as `git`. */
export class Repositories {
  readonly #context: Context;
  readonly #git: Git;
  /** The gateway's watcher leaves `.git` alone, which may also be above the roots or, for a worktree, anywhere. */
  readonly #watches = new FolderWatches(
    (path) => this.#hear(path),
    () => {},
  );
  readonly #gitFolders = new Set<string>();
  #first: Promise<void> | undefined;
  #statuses: GitStatus[] = [];
  #ignored = new Set<string>();
  #restMs = REST_MS;
  /** Whether a repository has been seen. Until then, changes to files are no reason to run git. */
  #found = false;
  #stale = false;
  #busy = false;
  #closed = false;

  constructor(context: Context, git: Git) {
    this.#context = context;
    this.#git = git;
    context.events.on('changed', (news) => this.#found && this.#matters(news) && void this.#refresh());
  }

  async statuses(): Promise<GitStatus[]> {
    this.#first ??= this.#read();
    await this.#first;
    return this.#statuses;
  }

  close(): void {
    this.#closed = true;
    this.#watches.close();
  }

  #matters({ changes, incomplete }: WorkspaceEvents['changed']): boolean {
    const ignored = (path: string): boolean =>
      this.#ignored.has(path) || (dirname(path) !== path && ignored(dirname(path)));
    return Boolean(incomplete) || changes.some(({ path, kind }) => !ignored(kind === 'changed' ? path : dirname(path)));
  }

  #hear(path: string): void {
    this.#watches.check(path, entryAt(path));
    const own = [...this.#gitFolders].some((folder) => isAtOrBelow(folder, path));
    if (own ? !path.endsWith('.lock') : /^\.git(ignore)?$/.test(basename(path))) void this.#refresh();
  }

  async #refresh(): Promise<void> {
    if (!this.#first) return;
    this.#stale = true;
    if (this.#busy) return;
    this.#busy = true;
    await this.#first;
    while (this.#stale && !this.#closed) {
      await delay(this.#restMs, undefined, { ref: false });
      this.#stale = false;
      const before = JSON.stringify(this.#statuses);
      await this.#read();
      if (JSON.stringify(this.#statuses) !== before) this.#context.events.publish({ event: 'git', body: {} });
    }
    this.#busy = false;
  }

  async #read(): Promise<void> {
    const began = performance.now();
    const found = await Promise.all(this.#context.workspace.roots.map(({ path }) => this.#readRoot(path)));
    this.#statuses = found.filter((status) => status !== undefined);
    this.#ignored = new Set(
      this.#statuses.flatMap(({ changes }) => changes.filter(({ mark }) => mark === 'ignored').map(({ path }) => path)),
    );
    this.#restMs = Math.max(REST_MS, performance.now() - began);
  }

  async #readRoot(root: string): Promise<GitStatus | undefined> {
    // A repository that is being made isn't one yet.
    this.#watch(join(root, '.git'));
    const output = await this.#git.run(root, ['rev-parse', '--show-toplevel', '--git-dir', '--git-common-dir']);
    const [top, own, common] = (output?.bytes.toString().split('\n', 3) ?? []).map((path) => resolve(root, path));
    if (!top || !own || !common || !isAtOrBelow(top, root)) return undefined;
    this.#found = true;
    for (const folder of [
      own,
      join(own, 'reftable'),
      ...['info', 'refs/heads', 'reftable'].map((name) => join(common, name)),
    ])
      this.#watch(folder);
    this.#watch(common);
    const status = await readStatus(this.#git, root, top);
    if (status?.branch) this.#watch(dirname(join(common, 'refs/heads', status.branch)));
    return status;
  }

  #watch(folder: string): void {
    this.#gitFolders.add(folder);
    if (!this.#closed) this.#watches.add(folder);
  }
}
