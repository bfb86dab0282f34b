import { basename } from 'node:path';
import { Failure, messageOf, problemOf } from '#shared/errors.ts';
import type { ServerPlace } from '#shared/language.ts';
import { limits } from '#shared/limits.ts';
import type { ServerEntry } from '#shared/presets.ts';
import { Turns } from '#shared/turns.ts';
import { type Combined, needsApproval } from '../config/configuration.ts';
import type { Context } from '../gateway/context.ts';
import type { Link } from '../gateway/link.ts';
import { throughNode } from '../presets/programs.ts';
import { substitute, variablesAt } from '../presets/variables.ts';
import { startChild } from '../process/child.ts';
import { ServerSettings } from '../settings/for-servers.ts';
import type { StateStore } from '../state/store.ts';
import { Bridge, type BridgeOptions } from './bridge.ts';
import { Lease } from './lease.ts';
import { Requests } from './requests.ts';
import { serversFor } from './routing.ts';
import { textOf } from './rpc.ts';
import { SettingsFeed } from './settings-feed.ts';

/** What a socket asks for. With a `page` it is a lease, and without one a plain client. */
export interface Wish {
  id: string;
  folder?: string | undefined;
  page?: string | undefined;
  /** Takes no warm process, and ends the one that the page had. */
  fresh?: boolean | undefined;
}

interface Running {
  place: ServerPlace;
  root: string;
  /** Its entry as it was written. */
  definition: string;
  bridge: Bridge;
  link?: Link | undefined;
  page?: string | undefined;
  /** Ends it, while no page has it. */
  timer?: NodeJS.Timeout;
}

function refuse(link: Link | undefined, error: unknown): void {
  link?.send(textOf({ method: 'stillpoint/problem', params: problemOf(error) }));
  link?.close();
}

/** Starts language servers, and leases them to pages. */
export class LanguageServers {
  readonly settings: ServerSettings;
  readonly #context: Context;
  readonly #running = new Set<Running>();
  /** Starts under way, and processes that have yet to end. */
  readonly #unfinished = new Set<Promise<unknown>>();
  /** For files outside the roots: the server that last pointed to each. */
  readonly #homes = new Map<string, ServerPlace>();
  /** A page's sockets for one server take turns, so that a quick reload finds the process that was being started. */
  readonly #turns = new Map<string, Promise<void>>();
  /** Readings take turns, so that an older one can't replace a newer. */
  readonly #readings = new Turns();

  constructor(context: Context, store: StateStore) {
    const { configuration, events } = context;
    this.#context = context;
    this.settings = new ServerSettings(context, store);
    // The page connects again, and so gets the server as it is now defined.
    configuration.onLoad(({ roots }) => {
      for (const one of this.#running)
        if (JSON.stringify(roots.get(one.root)?.catalog.servers.get(one.place.id)) !== one.definition) this.#end(one);
    });
    events.on('changed', ({ changes }) => {
      for (const { bridge } of this.#running) bridge.filesChanged(changes);
    });
    events.on('settings', () => void this.readSettings());
  }

  /** The servers that a file goes to. */
  async route(path: string): Promise<ServerPlace[]> {
    const { workspace, configuration } = this.#context;
    const home = this.#homes.get(path);
    const root = workspace.rootOf(home?.folder ?? path)?.path ?? workspace.root;
    const { catalog, roots } = await configuration.load();
    return serversFor(roots.get(root)?.catalog ?? catalog, root, path, home);
  }

  /** What a server that runs in a root has said of its version. */
  versionOf(id: string, root: string): string | undefined {
    return [...this.#running].find((one) => one.place.id === id && one.root === root)?.bridge.version;
  }

  readSettings(): Promise<void> {
    const read = async (): Promise<void> => {
      const settings = await this.settings.read();
      for (const { bridge } of this.#running) bridge.settingsChanged(settings);
    };
    return this.#readings.take(read).catch((error: unknown) => this.#context.warn(messageOf(error)));
  }

  serve(link: Link, wish: () => Wish): void {
    // What the page sends meanwhile waits in the socket.
    link.pause();
    this.#track(this.#inTurn(link, wish).catch((error: unknown) => refuse(link, error)));
  }

  /** Ends every server. The caller has closed the sockets. */
  async ended(): Promise<void> {
    while (this.#unfinished.size > 0) {
      for (const one of this.#running) this.#end(one);
      await Promise.race(this.#unfinished);
    }
  }

  #track(work: Promise<unknown>): void {
    const tracked = work.finally(() => this.#unfinished.delete(tracked));
    this.#unfinished.add(tracked);
  }

  async #inTurn(link: Link, wished: () => Wish): Promise<void> {
    const wish = wished();
    const key = JSON.stringify([wish.id, wish.folder, wish.page]);
    const serve = (): Promise<void> => this.#serve(link, wish);
    const turn = this.#turns.get(key)?.then(serve, serve) ?? serve();
    this.#turns.set(key, turn);
    await turn.finally(() => this.#turns.get(key) === turn && this.#turns.delete(key));
  }

  async #serve(link: Link, wish: Wish): Promise<void> {
    const { id, page, fresh } = wish;
    const configured = await this.#context.configuration.load();
    const { root, folder } = await this.#placeOf(wish, configured);
    const { catalog, pending } = configured.roots.get(root) ?? configured;
    const found = catalog.servers.get(id);
    const waiting = (wish.folder ? pending : configured.pending).find((one) => one.kind === 'servers' && one.id === id);
    if (!found && waiting) throw needsApproval(waiting);
    if (!found) throw new Failure('not-found', `There is no language server named "${id}".`);
    if (found.enabled === false) throw new Failure('wrong-state', `The language server "${id}" is turned off.`);

    const alike = [...this.#running].filter(
      (one) => page && one.page && one.place.id === id && one.place.folder === folder,
    );
    // A reloaded page may be back before its old socket is seen to close.
    const own = alike.find((one) => one.page === page);
    if (own) this.#release(own);
    const free = alike.filter((one) => this.#running.has(one) && !one.link);
    if (fresh) for (const one of free) this.#end(one);
    let one = fresh ? undefined : (free.find((one) => one === own) ?? free[0]);
    if (!one) {
      const { workspace, stateDir } = this.#context;
      const entry = await substitute(found, variablesAt({ root, roots: workspace.roots, stateDir }, catalog));
      const place = { id, name: entry.name ?? id, folder };
      const options = await this.#start(place, root, entry);
      one = { place, root, definition: JSON.stringify(found), bridge: page ? new Lease(options) : new Bridge(options) };
      this.#adopt(one);
    }
    this.#lease(one, link, page);
  }

  async #placeOf({ id, folder }: Wish, { catalog, roots }: Combined): Promise<{ root: string; folder: string }> {
    const { workspace } = this.#context;
    if (folder === undefined) {
      // It starts in the root that defines it, which is what was approved.
      const found = catalog.servers.get(id);
      const root = [...roots].find(([, own]) => own.catalog.servers.get(id) === found)?.[0] ?? workspace.root;
      return { root, folder: root };
    }
    const real = await workspace.resolveInside(folder);
    const root = workspace.rootOf(real)?.path;
    if (!root) throw new Failure('outside-workspace', `${folder} is outside the workspace.`);
    return { root, folder: real };
  }

  async #start(place: ServerPlace, root: string, entry: ServerEntry): Promise<BridgeOptions> {
    const { workspace, traffic } = this.#context;
    const settings = new SettingsFeed(place.id, root, entry.settings, await this.settings.read());
    const admit = (path: string): string => {
      const real = workspace.admit(path);
      if (!workspace.rootOf(real)) this.#homes.set(real, place);
      return real;
    };
    const requests = new Requests(admit, (path) => workspace.truePath(path));
    const detail = workspace.shown(place.folder) || basename(place.folder);
    const child = await startChild({ cwd: place.folder, ...entry, ...throughNode(entry) });
    return { place, root, entry, child, traffic, detail, settings, requests, admit };
  }

  #adopt(one: Running): void {
    this.#running.add(one);
    const ended = one.bridge.ended.then((failure) => {
      clearTimeout(one.timer);
      if (this.#running.delete(one)) refuse(one.link, failure);
    });
    this.#track(ended);
  }

  #lease(one: Running, link: Link, page: string | undefined): void {
    clearTimeout(one.timer);
    Object.assign(one, { link, page });
    one.bridge.attach(link);
    link.onClose(() => one.link === link && this.#release(one));
    if (!link.open) this.#release(one);
  }

  #release(one: Running): void {
    const { bridge, link } = one;
    if (!link || !this.#running.has(one)) return;
    if (!(bridge instanceof Lease && bridge.reusable)) {
      this.#end(one);
      return;
    }
    one.link = undefined;
    link.close();
    bridge.detach();
    one.timer = setTimeout(() => this.#end(one), limits.warmServerMs).unref();
  }

  #end(one: Running): void {
    if (!this.#running.delete(one)) return;
    clearTimeout(one.timer);
    one.link?.close();
    void one.bridge.stop();
  }
}
