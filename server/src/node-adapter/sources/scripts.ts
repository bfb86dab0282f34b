import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import type { Inspector } from '../inspector/inspector.ts';
import type { Paths } from './paths.ts';
import { isSkipped, positionOf, Script } from './script.ts';
import type { Original, Position } from './source-map.ts';

/** A position as the user knows it: in the original source, where there is one. */
export interface Place extends Position {
  source: Dap.Source;
  skipped: boolean;
}

/** The scripts of one target, and their translation into the client's sources. */
export class Scripts {
  readonly paths: Paths;
  readonly #byId = new Map<string, Script>();
  readonly #sources = new Map<Script | Original, Dap.Source>();
  /** The text of each source that has no file; its `sourceReference` is the index plus one. */
  readonly #texts: (() => Promise<string>)[] = [];

  constructor(inspector: Inspector, paths: Paths, onParsed: (script: Script) => void) {
    this.paths = paths;
    inspector.on('Debugger.scriptParsed', (parsed) => {
      const script = new Script(inspector, parsed);
      this.#byId.set(script.id, script);
      onParsed(script);
    });
  }

  get(id: string): Script | undefined {
    return this.#byId.get(id);
  }

  all(): Script[] {
    return [...this.#byId.values()];
  }

  place(location: Protocol.Debugger.Location): Place {
    const script = this.get(location.scriptId);
    const position = positionOf(location);
    if (!script) return { ...position, source: { name: '<unknown>' }, skipped: true };
    const mapped = script.toOriginal(position);
    if (mapped && (mapped.original.exists || mapped.original.content !== undefined)) {
      const { original, line, column } = mapped;
      const source = this.#source(original, original.path, basename(original.path), async () => original.content ?? '');
      return { line, column, source, skipped: script.skipped || isSkipped(original.path) };
    }
    // The file at a transformed script's path holds the original, to which a generated position means nothing.
    const file = script.path && !script.map?.has(script.path) ? script.path : undefined;
    const name = script.path ? basename(script.path) : script.url || `<eval ${script.id}>`;
    const source = this.#source(script, file, name, () => script.code());
    return { ...position, source, skipped: script.skipped || (!!script.map && !mapped) };
  }

  fileSource(path: string): Dap.Source {
    const shown = this.paths.toClient(path);
    return { name: basename(shown), path: shown };
  }

  text(sourceReference: number): Promise<string> {
    const read = this.#texts[sourceReference - 1];
    if (!read) throw new Failure('not-found', `There is no source with the reference ${sourceReference}.`);
    return read();
  }

  #source(key: Script | Original, path: string | undefined, name: string, read: () => Promise<string>): Dap.Source {
    let source = this.#sources.get(key);
    source ??= path && existsSync(path) ? this.fileSource(path) : { name, sourceReference: this.#texts.push(read) };
    this.#sources.set(key, source);
    return source;
  }
}
