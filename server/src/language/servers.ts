import { Failure, problemOf } from '#shared/errors.ts';
import { type Configuration, needsApproval } from '../config/configuration.ts';
import type { Workspace } from '../files/workspace.ts';
import type { Link } from '../gateway/link.ts';
import type { Catalog } from '../presets/catalog.ts';
import { substitute, variablesAt } from '../presets/variables.ts';
import { startChild } from '../process/child.ts';
import { Bridge } from './bridge.ts';

function definitionOf({ servers, languages }: Catalog, id: string): string {
  return JSON.stringify([servers.get(id), [...languages].flatMap(([name, { server }]) => (server === id ? name : []))]);
}

/** Starts a language server for each socket that asks for one, and ends it with the socket. */
export class LanguageServers {
  readonly #workspace: Workspace;
  readonly #configuration: Configuration;
  readonly #stateDir: string;
  readonly #serving = new Map<Link, Promise<void>>();
  readonly #running = new Map<Link, { id: string; definition: string }>();

  constructor(workspace: Workspace, configuration: Configuration, stateDir: string) {
    this.#workspace = workspace;
    this.#configuration = configuration;
    this.#stateDir = stateDir;
    // The page connects again, and so gets the server as it is now defined.
    configuration.onLoad(({ catalog }) => {
      for (const [link, { id, definition }] of this.#running)
        if (definitionOf(catalog, id) !== definition) link.close();
    });
  }

  serve(link: Link, id: string): void {
    // What the page sends meanwhile waits in the socket.
    link.pause();
    const served = this.#run(link, id)
      .catch((error: unknown) => {
        link.send(JSON.stringify({ jsonrpc: '2.0', method: 'stillpoint/problem', params: problemOf(error) }));
      })
      .finally(() => {
        link.close();
        this.#serving.delete(link);
        this.#running.delete(link);
      });
    this.#serving.set(link, served);
  }

  /** Resolves when the servers of all sockets, which the caller has closed, have ended. */
  async ended(): Promise<void> {
    await Promise.all(this.#serving.values());
  }

  async #run(link: Link, id: string): Promise<void> {
    const { catalog, pending, roots: byRoot } = await this.#configuration.load();
    const found = catalog.servers.get(id);
    const waiting = pending.find((one) => one.kind === 'servers' && one.id === id);
    if (!found && waiting) throw needsApproval(waiting);
    if (!found) throw new Failure('not-found', `There is no language server named "${id}".`);
    this.#running.set(link, { id, definition: definitionOf(catalog, id) });
    const { roots } = this.#workspace;
    // It starts in the root that defines it, which is what was approved.
    const root = [...byRoot].find(([, own]) => own.catalog.servers.get(id) === found)?.[0] ?? roots[0].path;
    const entry = await substitute(found, variablesAt({ root, roots, stateDir: this.#stateDir }, catalog));
    const child = await startChild({ cwd: root, ...entry });
    await new Bridge(link, child, { name: id, ...entry }, this.#workspace).run();
  }
}
