import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Client } from '../client.ts';
import type { Script } from './script.ts';
import type { Scripts } from './scripts.ts';

const OUR_OWN = /^(node:stillpoint\/|stillpoint:)/;

/**
 * Tells the client which sources the program has loaded. Node's own and those of packages can be thousands, so they
 * are announced only after the client has shown interest by asking for the list.
 */
export class LoadedSources {
  readonly #scripts: Scripts;
  readonly #client: Client;
  readonly #known = new Map<string | number | undefined, Dap.Source>();
  #asked = false;

  constructor(scripts: Scripts, client: Client) {
    this.#scripts = scripts;
    this.#client = client;
  }

  announce(script: Script): void {
    if (!this.#asked && (script.skipped || !script.path)) return;
    for (const source of this.#add(script)) this.#client.tell('loadedSource', { reason: 'new', source });
  }

  list(): Dap.Source[] {
    if (!this.#asked) for (const script of this.#scripts.all()) this.#add(script);
    this.#asked = true;
    return [...this.#known.values()];
  }

  /** Gives those of a script's sources that are new. */
  #add(script: Script): Dap.Source[] {
    if (!script.url || OUR_OWN.test(script.url)) return [];
    const keyOf = ({ path, sourceReference }: Dap.Source) => path ?? sourceReference;
    const fresh = this.#scripts
      .sourcesOf(script)
      .filter((source) => !this.#known.has(keyOf(source)))
      .map((source): Dap.Source => (script.skipped ? { ...source, presentationHint: 'deemphasize' } : source));
    for (const source of fresh) this.#known.set(keyOf(source), source);
    return fresh;
  }
}
