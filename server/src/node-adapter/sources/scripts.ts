import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import type { Inspector } from '../inspector/inspector.ts';
import type { SourceOptions } from './options.ts';
import { Origins } from './origins.ts';
import type { Paths } from './paths.ts';
import { positionOf, Script } from './script.ts';
import { Skipping } from './skipping.ts';
import type { Original, Position } from './source-map.ts';

/** A position as the user knows it: in the original source, where there is one. */
export interface Place extends Position {
  source: Dap.Source;
  skipped: boolean;
}

const canBeShown = ({ exists, content }: Original): boolean => exists || content !== undefined;

/** The scripts of one target, and their translation into the client's sources. */
export class Scripts {
  readonly paths: Paths;
  readonly origins: Origins;
  readonly skipping: Skipping;
  readonly #byId = new Map<string, Script>();
  readonly #sources = new Map<Script | Original, Dap.Source>();
  /** The sources that have no file; a `sourceReference` is the index plus one. */
  readonly #referenced: (Script | Original)[] = [];

  constructor(inspector: Inspector, paths: Paths, options: SourceOptions, onParsed: (script: Script) => void) {
    this.paths = paths;
    if (options.localRoot) paths.toReal(resolve(options.folder, options.localRoot));
    this.origins = new Origins(options);
    this.skipping = new Skipping(options.skipFiles, this.origins);
    const surroundings = { inspector, origins: this.origins, skipping: this.skipping, sourceMaps: options.sourceMaps };
    inspector.on('Debugger.scriptParsed', (parsed) => {
      const script = new Script(surroundings, parsed);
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
    if (mapped && canBeShown(mapped.original)) {
      const { original, line, column } = mapped;
      const skipped = script.skipped || this.skipping.has(original.path);
      return { line, column, source: this.#source(original), skipped };
    }
    const skipped = script.skipped || (!!script.map && (!mapped || this.skipping.has(mapped.original.path)));
    return { ...position, source: this.#source(script), skipped };
  }

  /**
   * Where a call stands. V8 puts a return just past its statement, and in compiled code the next statement may begin
   * there, though it never runs. At the function's closing brace nothing follows.
   */
  placeOf({ location, returnValue, scopeChain }: Protocol.Debugger.CallFrame): Place {
    const { scriptId, lineNumber, columnNumber = 0 } = location;
    const end = returnValue && this.get(scriptId)?.map && scopeChain.find(({ type }) => type === 'local')?.endLocation;
    const early =
      end && columnNumber > 0 && (lineNumber < end.lineNumber || columnNumber < (end.columnNumber ?? 0) - 1);
    return this.place(early ? { ...location, columnNumber: columnNumber - 1 } : location);
  }

  /** What a script was made from, or else the script itself. The maps of installed packages are left unread. */
  sourcesOf(script: Script): Dap.Source[] {
    if (script.skipped && script.path && existsSync(script.path)) return [this.fileSource(script.path)];
    const originals = script.map?.originals.filter(canBeShown) ?? [];
    return (originals.length > 0 ? originals : [script]).map((it) => this.#source(it));
  }

  /** What a client's source stands for: a real path, at which there may be no file, or a script that has none. */
  homeOf(source: Dap.Source | undefined): string | Script | undefined {
    if (!source?.sourceReference) return source?.path ? this.paths.toReal(source.path) : undefined;
    const found = this.#referenced[source.sourceReference - 1];
    return found instanceof Script ? found : found?.path;
  }

  /** The other way. */
  sourceAt(home: string | Script): Dap.Source {
    if (home instanceof Script) return this.#source(home);
    const original = this.#referenced.find((it) => !(it instanceof Script) && it.path === home);
    return original ? this.#source(original) : this.fileSource(home);
  }

  fileSource(path: string): Dap.Source {
    const shown = this.paths.toClient(path);
    return { name: basename(shown), path: shown };
  }

  async text(sourceReference: number): Promise<string> {
    const found = this.#referenced[sourceReference - 1];
    if (!found) throw new Failure('not-found', `There is no source with the reference ${sourceReference}.`);
    return found instanceof Script ? found.code() : (found.content ?? '');
  }

  #source(of: Script | Original): Dap.Source {
    const source = this.#sources.get(of) ?? this.#newSource(of);
    this.#sources.set(of, source);
    return source;
  }

  #newSource(of: Script | Original): Dap.Source {
    const { path } = of;
    // The file at a transformed script's path holds the original, to which a generated position means nothing.
    if (path && !(of instanceof Script && of.map?.has(path)) && existsSync(path)) return this.fileSource(path);
    const name = of instanceof Script && !path ? of.url || `<eval ${of.id}>` : basename(path ?? '');
    return { name, sourceReference: this.#referenced.push(of) };
  }
}
