import type { Protocol } from 'devtools-protocol';
import type { Inspector } from '../inspector/inspector.ts';
import { leadingName } from './function-names.ts';
import { isGeneratedVariable } from './generated-code.ts';
import type { Origins } from './origins.ts';
import { ScriptText } from './script-text.ts';
import type { Skipping } from './skipping.ts';
import { type Position, type Segment, SourceMap } from './source-map.ts';

/** What the scripts of one target share. */
export interface Surroundings {
  inspector: Inspector;
  origins: Origins;
  skipping: Skipping;
  sourceMaps: boolean;
}

export function positionOf({ lineNumber, columnNumber = 0 }: Protocol.Debugger.Location): Position {
  return { line: lineNumber, column: columnNumber };
}

/** What a map may point at for a function that the compiler had to name. */
const KEYWORDS = ['export', 'default', 'async', 'function', 'class', 'static', 'public', 'private', 'protected'];
/** Enough for a name, or a member of one. */
const SEGMENT_TEXT = 120;

/** A segment with the code that begins there, on either side. Both texts may run past the segment's end. */
export interface TextSegment extends Segment {
  generatedText: string;
  originalText: string;
}

/** A script as V8 compiled it. Its map and text are read when first needed. */
export class Script {
  readonly id: string;
  readonly url: string;
  readonly path: string | undefined;
  readonly isModule: boolean;
  /** The same for scripts with the same code. */
  readonly hash: string;
  readonly #surroundings: Surroundings;
  /** `vm` can shift a script's positions, to make up for code that was put before it. */
  readonly #start: Position;
  #unreadMapUrl: string | undefined;
  #map: SourceMap | undefined;
  #text: Promise<ScriptText> | undefined;
  #textIfRead: ScriptText | undefined;

  constructor(surroundings: Surroundings, parsed: Protocol.Debugger.ScriptParsedEvent) {
    this.#surroundings = surroundings;
    this.id = parsed.scriptId;
    this.url = parsed.url;
    this.hash = parsed.hash;
    this.path = parsed.url.startsWith('node:') ? undefined : surroundings.origins.fileOf(parsed.url);
    this.isModule = parsed.isModule ?? false;
    this.#start = { line: parsed.startLine, column: parsed.startColumn };
    this.#unreadMapUrl = surroundings.sourceMaps ? parsed.sourceMapURL : undefined;
  }

  get skipped(): boolean {
    return this.#surroundings.skipping.has(this.url);
  }

  get map(): SourceMap | undefined {
    if (this.#unreadMapUrl) this.#map = SourceMap.load(this.#unreadMapUrl, this.path, this.#surroundings.origins);
    this.#unreadMapUrl = undefined;
    return this.#map;
  }

  async code(): Promise<string> {
    return (await this.#surroundings.inspector.send('Debugger.getScriptSource', { scriptId: this.id })).scriptSource;
  }

  /** V8 stops for a `return` just past its end. In tsx's output that is the closing brace, which maps to a later line. */
  toOriginal(position: Position): ReturnType<SourceMap['toOriginal']> {
    const onBrace = this.map && this.#textIfRead?.closesReturn(position);
    return this.map?.toOriginal(onBrace ? { ...position, column: position.column - 1 } : position);
  }

  /** The mapped segments of a generated range, such as a scope's; none if the script has no map. */
  async segments(start: Position, end: Position): Promise<TextSegment[]> {
    const { map } = this;
    if (!map) return [];
    const text = await this.#readText();
    return Array.from(map.segments(start, end), (segment) => {
      const { original, line, column } = segment.original;
      const originalText = map.originalLine(original, line).slice(column, column + SEGMENT_TEXT);
      return { ...segment, generatedText: text.from(segment.generated, SEGMENT_TEXT), originalText };
    });
  }

  /** Whether a compiler put the code at this position there, with nothing in the original to show for it. */
  async isGenerated(position: Position): Promise<boolean> {
    if (!this.map) return false;
    return !this.map.toOriginal(position) || this.#isAdded(await this.#readText(), position);
  }

  /** The same for a call, all of whose function may be the compiler's. */
  async runsGenerated({ location, functionLocation }: Protocol.Debugger.CallFrame): Promise<boolean> {
    if (await this.isGenerated(positionOf(location))) return true;
    return !!functionLocation && !!(await this.wrappedBody(positionOf(functionLocation)));
  }

  async wrappedBody(start: Position): Promise<Position | undefined> {
    return this.map && (await this.#readText()).wrappedBody(start);
  }

  /** The line that the user wrote for a position. */
  async lineAt(position: Position): Promise<string> {
    const mapped = this.toOriginal(position);
    if (mapped && this.map) return this.map.originalLine(mapped.original, mapped.line);
    return (
      (await this.#readText()).from({ ...position, column: 0 }, position.column + SEGMENT_TEXT).split('\n')[0] ?? ''
    );
  }

  /** Whether a frame that waits here is only the wrapper of a down-levelled function, whose body has its own. */
  async callsBody(position: Position): Promise<boolean> {
    return (await this.#readText()).callsBody(position);
  }

  async between(start: Position, end: Position): Promise<string> {
    return (await this.#readText()).between(start, end);
  }

  async isStateMachine(start: Position): Promise<boolean> {
    return (await this.#readText()).isStateMachine(start);
  }

  /** The original name of the function that begins here and which V8 calls `known`, if the map tells. */
  async functionName(start: Position, known: string): Promise<string | undefined> {
    const found = this.map && (await this.#readText()).nameOf(start, known);
    return found && ((await this.#originalName(found.position)) ?? found.name);
  }

  /** The same for a frame of an async stack, of which V8 gives only the position. */
  async nameAround(position: Position, known: string): Promise<string | undefined> {
    const start = this.map && (await this.#readText()).functionAround(position, known);
    return start && this.functionName(start, known);
  }

  async isDebuggerStatement(position: Position): Promise<boolean> {
    return (await this.#readText()).isDebuggerStatement(position);
  }

  async calleeAt(position: Position, knownCall: boolean): Promise<string | undefined> {
    const name = (await this.#readText()).calleeAt(position, knownCall);
    if (!name || !this.map) return name;
    if (isGeneratedVariable(name) || name.startsWith('__vite_ssr_')) return undefined;
    const isHere = leadingName((await this.#readText()).from(position, SEGMENT_TEXT)) === name;
    return (isHere && (await this.#originalName(position))) || name;
  }

  async toGenerated(path: string, from: Position): Promise<Position | undefined> {
    const text = await this.#readText();
    const found = this.map?.toGenerated(path, from, (position) => !this.#isAdded(text, position));
    return found && text.pastWrapper(found);
  }

  /** Whether a scope is the file's own: a module's, or that of a function which Node or tsx wraps the file in. */
  isTopLevel({ type, startLocation }: Protocol.Debugger.Scope): boolean {
    if (type === 'module') return true;
    if (this.isModule || !startLocation || (type !== 'local' && type !== 'closure')) return false;
    const start = positionOf(startLocation);
    return start.line === 0 && (start.column === 0 || (!!this.map && !this.map.toOriginal(start)));
  }

  async #originalName(position: Position): Promise<string | undefined> {
    const [segment] = await this.segments(position, { ...position, column: position.column + 1 });
    const name = segment && (segment.name ?? leadingName(segment.originalText));
    return name && !KEYWORDS.includes(name) ? name : undefined;
  }

  /** The user may have written the very statement that a compiler would. */
  #isAdded(text: ScriptText, position: Position): boolean {
    const statement = text.generatedStatementAt(position);
    const mapped = statement && this.map?.toOriginal(position);
    if (!statement || !mapped) return !!statement;
    return !this.map?.originalLine(mapped.original, mapped.line).includes(statement.replace(/;$/, ''));
  }

  #readText(): Promise<ScriptText> {
    this.#text ??= this.code().then((code) => {
      this.#textIfRead = new ScriptText(code, this.#start);
      return this.#textIfRead;
    });
    return this.#text;
  }
}
