import { Failure, problemOf } from '#shared/errors.ts';
import type { Workspace } from '../files/workspace.ts';
import type { Link } from '../gateway/link.ts';
import type { Catalog } from '../presets/catalog.ts';
import { substitute, variablesAt } from '../presets/variables.ts';
import { startChild } from '../process/child.ts';
import { Bridge } from './bridge.ts';

/** Starts a language server for each socket that asks for one, and ends it with the socket. */
export class LanguageServers {
  readonly #workspace: Workspace;
  readonly #catalog: Catalog;
  readonly #stateDir: string;
  readonly #serving = new Map<Link, Promise<void>>();

  constructor(workspace: Workspace, catalog: Catalog, stateDir: string) {
    this.#workspace = workspace;
    this.#catalog = catalog;
    this.#stateDir = stateDir;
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
      });
    this.#serving.set(link, served);
  }

  /** Resolves when the servers of all sockets, which the caller has closed, have ended. */
  async ended(): Promise<void> {
    await Promise.all(this.#serving.values());
  }

  async #run(link: Link, id: string): Promise<void> {
    const { root } = this.#workspace;
    const found = this.#catalog.servers.get(id);
    if (!found) throw new Failure('not-found', `There is no language server named "${id}".`);
    const entry = await substitute(found, variablesAt({ root, stateDir: this.#stateDir }, this.#catalog));
    const child = await startChild({ cwd: root, ...entry });
    await new Bridge(link, child, { name: id, ...entry }, this.#workspace).run();
  }
}
