import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { unescape as decodePercents } from 'node:querystring';
import { AnyMap, decodedMappings, type TraceMap, traceSegment } from '@jridgewell/trace-mapping';
import type { Origins } from './origins.ts';
import { realPath } from './paths.ts';

/** Lines and columns count from 0. */
export interface Position {
  line: number;
  column: number;
}

export const compare = (a: Position, b: Position): number => a.line - b.line || a.column - b.column;

export interface Original {
  /** The real path, or where the file would be. */
  path: string;
  exists: boolean;
  content: string | undefined;
}

/** The start of a stretch of generated code, and what it was made from. */
export interface Segment {
  generated: Position;
  original: Position & { original: Original };
  /** The map's own record of the original name. tsc writes none, and esbuild only where the name has changed. */
  name: string | undefined;
}

function readDataUrl(url: string): string {
  const comma = url.indexOf(',');
  const data = url.slice(comma + 1);
  return url.slice(0, comma).endsWith(';base64') ? Buffer.from(data, 'base64').toString() : decodePercents(data);
}

function textOf({ content, path }: Original): string {
  try {
    return content ?? readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

export class SourceMap {
  readonly originals: Original[];
  readonly #map: TraceMap;
  readonly #lines = new Map<Original, string[]>();

  /** Reads an inline map, or one on disk. A script whose map is missing or broken is debugged as it is. */
  static load(url: string, scriptPath: string | undefined, origins: Origins): SourceMap | undefined {
    try {
      if (url.startsWith('data:')) return new SourceMap(readDataUrl(url), scriptPath, origins);
      const file = origins.find(url, scriptPath && dirname(scriptPath));
      return new SourceMap(readFileSync(file, 'utf8'), file, origins);
    } catch {
      return undefined;
    }
  }

  /** `holder` is the file that the map was in, to which its sources are relative. */
  private constructor(json: string, holder: string | undefined, origins: Origins) {
    this.#map = new AnyMap(json);
    const { sources, sourceRoot, sourcesContent } = this.#map;
    const root = sourceRoot ? sourceRoot.replace(/\/?$/, '/') : '';
    this.originals = sources.map((source, index) => {
      const named = origins.findSource(
        /^\w+:\/\//.test(source ?? '') ? `${source}` : root + source,
        holder && dirname(holder),
      );
      // tsx calls a .cts or .mts file .ts in its map when the path isn't ASCII.
      const path = realPath(named === holder?.replace(/\.[cm]ts$/, '.ts') ? holder : named);
      return { path, exists: existsSync(path), content: sourcesContent?.[index] ?? undefined };
    });
    // Decoding now makes broken mappings fail here rather than at a stop.
    decodedMappings(this.#map);
  }

  has(path: string): boolean {
    return this.originals.some((original) => original.path === path);
  }

  toOriginal({ line, column }: Position): (Position & { original: Original }) | undefined {
    const segment = traceSegment(this.#map, line, column);
    if (!segment || segment.length === 1) return undefined;
    const original = this.originals[segment[1]];
    return original && { original, line: segment[2], column: segment[3] };
  }

  /** The segments that begin from `start` up to but not at `end`, in generated order. */
  *segments(start: Position, end: Position): Generator<Segment> {
    const lines = decodedMappings(this.#map);
    for (let line = start.line; line <= Math.min(end.line, lines.length - 1); line++) {
      for (const segment of lines[line] ?? []) {
        const [column] = segment;
        if (line === end.line && column >= end.column) return;
        if (segment.length === 1 || (line === start.line && column < start.column)) continue;
        const original = this.originals[segment[1]];
        if (!original) continue;
        yield {
          generated: { line, column },
          original: { original, line: segment[2], column: segment[3] },
          name: segment.length === 5 ? this.#map.names[segment[4]] : undefined,
        };
      }
    }
  }

  /** A line of an original, from the map or else the disk. It is empty if neither has it. */
  originalLine(original: Original, line: number): string {
    const lines = this.#lines.get(original) ?? textOf(original).split(/\r\n|[\n\r\u2028\u2029]/);
    this.#lines.set(original, lines);
    return lines[line] ?? '';
  }

  /** Where the generated script passes into and out of code that has no original, or one that is `hidden`. */
  hiddenEdges(hidden: (original: Original) => boolean): Position[] {
    const shown = this.originals.map((original) => !hidden(original));
    const lines = decodedMappings(this.#map);
    const edges: Position[] = [];
    const mark = (line: number, column: number, hide: boolean): void => {
      if (hide === (edges.length % 2 === 1)) return;
      const last = edges.at(-1);
      if (last?.line === line && last.column === column) edges.pop();
      else edges.push({ line, column });
    };
    for (const [line, segments] of [...lines, []].entries()) {
      if (segments.length === 0 || line === 0) mark(line, 0, true);
      for (const segment of segments) mark(line, segment[0], segment.length === 1 || !shown[segment[1]]);
    }
    return edges;
  }

  /** The stretch of the generated script that holds all the code of some original lines. */
  generatedSpan(path: string, firstLine: number, lastLine: number): [start: Position, end: Position] | undefined {
    let span: [Position, Position] | undefined;
    for (const [line, segments] of decodedMappings(this.#map).entries()) {
      for (const [index, segment] of segments.entries()) {
        if (segment.length === 1 || this.originals[segment[1]]?.path !== path) continue;
        if (segment[2] < firstLine || segment[2] > lastLine) continue;
        const next = segments[index + 1];
        const end = next ? { line, column: next[0] + 1 } : { line: line + 1, column: 0 };
        span = [span?.[0] ?? { line, column: segment[0] }, end];
      }
    }
    return span;
  }

  /** Where the first original line with code at or after `from` begins in the generated script. */
  toGenerated(path: string, from: Position, usable: (generated: Position) => boolean): Position | undefined {
    let best: { originalLine: number; rank: number; generated: Position } | undefined;
    for (const [line, segments] of decodedMappings(this.#map).entries()) {
      for (const segment of segments) {
        if (segment.length === 1 || this.originals[segment[1]]?.path !== path) continue;
        const [column, , originalLine, originalColumn] = segment;
        if (originalLine < from.line || (originalLine === from.line && originalColumn < from.column)) continue;
        // A compiler may reorder a line. Asked for a column, the nearest wins; otherwise what runs first.
        const rank = from.column > 0 && originalLine === from.line ? originalColumn : 0;
        if (best && (best.originalLine - originalLine || best.rank - rank) <= 0) continue;
        if (usable({ line, column })) best = { originalLine, rank, generated: { line, column } };
      }
    }
    return best?.generated;
  }
}
