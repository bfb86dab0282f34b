import type { Stats } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setImmediate as breathe, setTimeout as delay } from 'node:timers/promises';
import type { AsyncSubscription } from '@parcel/watcher';
import { messageOf } from '#shared/errors.ts';
import { type FileChange, isAtOrBelow } from '#shared/events.ts';
import { limits } from '#shared/limits.ts';
import type { Events } from '../gateway/events.ts';
import { within } from '../process/deadline.ts';
import { FolderWatches } from './folder-watches.ts';
import { entryAt } from './identity.ts';
import { DRAFT_NAME } from './placing.ts';
import { Tracked } from './tracked.ts';
import type { Workspace } from './workspace.ts';

/** What is inside these would use up the system's watches. */
const UNWATCHED = /(?:^|[\\/])(?:node_modules|\.git|\.hg|\.venv|__pycache__)[\\/]/;
const BATCH_MS = 40;
/** Some editors rename a file to a backup, then write it anew. Until this has passed, it has neither moved nor gone. */
const REWRITE_MS = 200;
/** The same, once a name like a backup's has been seen. */
const BACKUP_MS = 1000;
/** Closing doesn't wait for the first walk through a huge folder. */
const CLOSE_MS = 300;
/** Named, since the default asks for watchman first. */
const BACKEND = process.platform === 'darwin' ? 'fs-events' : process.platform === 'win32' ? 'windows' : 'inotify';

/** Publishes `changed` and `moved` for what happens on disk. */
export class Watcher {
  readonly #workspace: Workspace;
  readonly #events: Events;
  readonly #warn: (message: string) => void;
  readonly #tracked = new Tracked();
  readonly #folders = new FolderWatches(
    (path, appeared) => this.#hear(path, appeared),
    (error) => this.#fail(error),
  );
  readonly #subscriptions: Promise<AsyncSubscription | undefined>[];
  readonly #excluded: string[] = [];
  /** New folders whose content has been told of. */
  readonly #walked = new Set<string>();
  /** Paths heard of since the last batch, and whether each may be new. */
  #heard = new Map<string, boolean>();
  #incomplete = false;
  #busy = false;
  #warned = false;
  #closed = false;

  constructor(workspace: Workspace, events: Events, warn: (message: string) => void) {
    this.#workspace = workspace;
    this.#events = events;
    this.#warn = warn;
    events.on('moved', (move) => {
      this.#tracked.move(move);
      this.#hear(move.from, false);
      this.#hear(move.to, true);
    });
    this.#subscriptions = workspace.roots.map(({ path }) => this.#subscribe(path));
  }

  /**
   * Follows one file closely: its changes are published wherever it is, even outside the roots or in a folder that
   * isn't watched, and a rename by another program is published as `moved`.
   */
  track(path: string): void {
    this.#tracked.add(path);
    this.follow(dirname(path));
  }

  /** Publishes changes to a folder's own entries, even where it isn't watched otherwise. */
  follow(folder: string): void {
    if (!this.#closed) this.#folders.add(folder);
  }

  /** Says nothing of what happens in a folder. */
  exclude(folder: string): void {
    this.#excluded.push(folder);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#folders.close();
    const ended = this.#subscriptions.splice(0).map(async (subscription) => (await subscription)?.unsubscribe());
    await within(CLOSE_MS, Promise.allSettled(ended));
  }

  async #subscribe(root: string): Promise<AsyncSubscription | undefined> {
    this.follow(root);
    try {
      const { subscribe } = (await import('@parcel/watcher')).default;
      if (this.#closed) return undefined;
      const subscription = await subscribe(
        root,
        (error, events) => {
          if (error) this.#missed();
          for (const { path, type } of events ?? []) this.#hear(path, type === 'create');
        },
        { backend: BACKEND, ignore: [UNWATCHED] },
      );
      this.#missed();
      return subscription;
    } catch (error) {
      this.#fail(error, root);
      return undefined;
    }
  }

  #fail(error: unknown, root?: string): void {
    const exhausted = /ENOSPC|EMFILE|No space left|Too many open files/.test(messageOf(error));
    if (this.#warned || this.#closed || (!exhausted && !root)) return;
    this.#warned = true;
    this.#warn(
      exhausted
        ? 'The system has run out of file watches, so some changes on disk will go unseen. To mend it: ' +
            'sudo sysctl fs.inotify.max_user_watches=524288 fs.inotify.max_user_instances=1024'
        : `Changes in ${root} are seen only in open files and folders: ${messageOf(error)}`,
    );
  }

  #missed(): void {
    this.#incomplete = true;
    void this.#run();
  }

  #hear(path: string, appeared: boolean): void {
    const inside = this.#workspace.roots.some((root) => isAtOrBelow(root.path, path));
    if (!inside && !this.#tracked.has(path)) return;
    if (DRAFT_NAME.test(path) || this.#excluded.some((folder) => isAtOrBelow(folder, path))) return;
    if (appeared && this.#tracked.has(path)) this.#tracked.add(path);
    this.#heard.set(path, appeared || (this.#heard.get(path) ?? false));
    void this.#run();
  }

  async #run(): Promise<void> {
    if (this.#busy) return;
    this.#busy = true;
    while (!this.#closed && (this.#heard.size > 0 || this.#incomplete)) {
      await delay(BATCH_MS, undefined, { ref: false });
      await this.#publish().catch((error: unknown) => this.#warn(`A change on disk was lost: ${messageOf(error)}`));
    }
    this.#busy = false;
  }

  async #publish(): Promise<void> {
    const kinds = new Map<string, FileChange['kind']>();
    const appeared = new Map<string, Stats>();
    await this.#gather(kinds, appeared);
    for (let waited = 0; this.#tracked.anyMissing(); waited += BATCH_MS) {
      const move = this.#tracked.findMove(appeared);
      const backup = move && basename(move.to).includes(basename(move.from)) && dirname(move.to) === dirname(move.from);
      if (waited >= (backup ? BACKUP_MS : REWRITE_MS)) break;
      await delay(BATCH_MS, undefined, { ref: false });
      await this.#gather(kinds, appeared);
    }
    if (this.#closed) return;
    for (let move = this.#tracked.findMove(appeared); move; move = this.#tracked.findMove(appeared)) {
      appeared.delete(move.to);
      this.#events.publish({ event: 'moved', body: move });
    }
    const own = this.#tracked.refresh();
    for (const { path, kind } of own) kinds.set(path, kind);
    for (const path of this.#tracked.paths()) this.follow(dirname(path));
    const tooMany = kinds.size > limits.changesAtOnce;
    const changes = tooMany ? own.slice(0, limits.changesAtOnce) : [...kinds].map(([path, kind]) => ({ path, kind }));
    const body = tooMany || this.#incomplete ? { changes, incomplete: true } : { changes };
    this.#incomplete = false;
    if (changes.length > 0 || body.incomplete) this.#events.publish({ event: 'changed', body });
  }

  /** The system's reports come late, twice and out of order, so each is checked against the disk. */
  async #gather(kinds: Map<string, FileChange['kind']>, appeared: Map<string, Stats>): Promise<void> {
    const heard = this.#heard;
    this.#heard = new Map();
    let count = 0;
    for (const [path, fresh] of heard) {
      if (++count % 500 === 0) await breathe();
      if (this.#closed) return;
      const entry = entryAt(path);
      if (!this.#folders.check(path, entry)) this.#walked.delete(path);
      const known = this.#walked.has(path);
      const created = (fresh && !known) || kinds.get(path) === 'created';
      kinds.set(path, entry ? (created ? 'created' : 'changed') : 'deleted');
      if (entry) appeared.set(path, entry);
      else appeared.delete(path);
      if (known || !entry?.isDirectory()) continue;
      // The recursive watch takes in a new folder, but not what is in it by then.
      const root = this.#workspace.rootOf(path);
      if (!root || UNWATCHED.test(`${path.slice(root.path.length)}/`)) continue;
      this.follow(path);
      this.#walked.add(path);
      for (const name of await readdir(path).catch(() => [])) heard.set(join(path, name), true);
    }
  }
}
