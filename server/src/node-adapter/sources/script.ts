import type { Protocol } from 'devtools-protocol';
import type { Inspector } from '../inspector/inspector.ts';
import { isGeneratedVariable } from './generated-code.ts';
import { pathOfUrl } from './paths.ts';
import { ScriptText } from './script-text.ts';
import { type Position, type Segment, SourceMap } from './source-map.ts';

/** URLs of the code that steps pass through: Node's own, and installed packages, tsx among them. */
export const SKIPPED_URLS = ['^node:', '[/\\\\]node_modules[/\\\\]'];
const skipped = new RegExp(SKIPPED_URLS.join('|'));

export function isSkipped(urlOrPath: string): boolean {
  return skipped.test(urlOrPath);
}

export function positionOf({ lineNumber, columnNumber = 0 }: Protocol.Debugger.Location): Position {
  return { line: lineNumber, column: columnNumber };
}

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
  readonly skipped: boolean;
  readonly #inspector: Inspector;
  #unreadMapUrl: string | undefined;
  #map: SourceMap | undefined;
  #text: Promise<ScriptText> | undefined;
  #textIfRead: ScriptText | undefined;

  constructor(inspector: Inspector, parsed: Protocol.Debugger.ScriptParsedEvent) {
    this.#inspector = inspector;
    this.id = parsed.scriptId;
    this.url = parsed.url;
    this.path = parsed.url.startsWith('node:') ? undefined : pathOfUrl(parsed.url);
    this.isModule = parsed.isModule ?? false;
    this.skipped = isSkipped(parsed.url);
    this.#unreadMapUrl = parsed.sourceMapURL;
  }

  get map(): SourceMap | undefined {
    if (this.#unreadMapUrl) this.#map = SourceMap.load(this.#unreadMapUrl, this.path);
    this.#unreadMapUrl = undefined;
    return this.#map;
  }

  async code(): Promise<string> {
    return (await this.#inspector.send('Debugger.getScriptSource', { scriptId: this.id })).scriptSource;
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
    return !this.map.toOriginal(position) || (await this.#readText()).inGeneratedStatement(position);
  }

  async isDebuggerStatement(position: Position): Promise<boolean> {
    return !this.skipped && (await this.#readText()).isDebuggerStatement(position);
  }

  async calleeAt(position: Position, knownCall: boolean): Promise<string | undefined> {
    const name = (await this.#readText()).calleeAt(position, knownCall);
    return name && this.map && isGeneratedVariable(name) ? undefined : name;
  }

  async toGenerated(path: string, from: Position): Promise<Position | undefined> {
    const text = await this.#readText();
    return this.map?.toGenerated(path, from, (position) => !text.inGeneratedStatement(position));
  }

  /** Whether a scope is the file's own: a module's, or that of a function which Node or tsx wraps the file in. */
  isTopLevel({ type, startLocation }: Protocol.Debugger.Scope): boolean {
    if (type === 'module') return true;
    if (this.isModule || !startLocation || (type !== 'local' && type !== 'closure')) return false;
    const start = positionOf(startLocation);
    return start.line === 0 && (start.column === 0 || (!!this.map && !this.map.toOriginal(start)));
  }

  #readText(): Promise<ScriptText> {
    this.#text ??= this.code().then((code) => {
      this.#textIfRead = new ScriptText(code);
      return this.#textIfRead;
    });
    return this.#text;
  }
}
