import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Protocol } from 'devtools-protocol';
import { messageOf } from '#shared/errors.ts';
import { escapePattern } from '#shared/text/patterns.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { urlPattern } from '../sources/paths.ts';
import { positionOf, type Script } from '../sources/script.ts';
import type { Scripts } from '../sources/scripts.ts';
import type { Position } from '../sources/source-map.ts';
import { translatorAt } from '../values/renames.ts';
import { compileCondition } from './condition.ts';

/** The key of the placement by the file's own URL; the others have their script's URL. */
const IN_FILE = '';

let lastTag = 0;

/** One breakpoint of the user's, and the inspector's breakpoints that stand for it. */
export class Breakpoint {
  readonly id: number;
  /** Unlike the id, this is new when the breakpoint is edited, so that its hits are counted afresh. */
  readonly tag = ++lastTag;
  /** The real path of its file, or a script that has none. */
  readonly home: string | Script;
  readonly wanted: Dap.SourceBreakpoint;
  readonly position: Position;
  /** Why it can never stop. */
  defect: string | undefined;
  /** Where it is bound, in the user's file. */
  actual: Position | undefined;
  readonly #inspector: Inspector;
  readonly #scripts: Scripts;
  readonly #condition: string | undefined;
  readonly #placements = new Map<string, string>();
  /** The code that each placement by a script's URL was made for. */
  readonly #hashes = new Map<string, string>();

  constructor(
    inspector: Inspector,
    scripts: Scripts,
    { id, home, wanted, position }: Pick<Breakpoint, 'id' | 'home' | 'wanted' | 'position'>,
  ) {
    this.#inspector = inspector;
    this.#scripts = scripts;
    this.id = id;
    this.home = home;
    this.wanted = wanted;
    this.position = position;
    try {
      this.#condition = compileCondition(this.tag, wanted);
    } catch (error) {
      this.defect = messageOf(error);
    }
  }

  owns(inspectorId: string): boolean {
    return [...this.#placements.values()].includes(inspectorId);
  }

  /** Places it in code that runs as it is written: a file, loaded or not, or a script that has no file. */
  async placeInFile(): Promise<void> {
    const { home, position } = this;
    if (typeof home === 'string')
      return this.#place(IN_FILE, urlPattern(this.#scripts.origins.toRemote(home)), position);
    if (this.defect) return;
    try {
      const { breakpointId, actualLocation } = await this.#inspector.send('Debugger.setBreakpoint', {
        location: { scriptId: home.id, lineNumber: position.line, columnNumber: position.column },
        condition: this.#condition,
      });
      this.#placements.set(IN_FILE, breakpointId);
      this.actual = positionOf(actualLocation);
    } catch (error) {
      this.defect = `Node cannot stop here: ${messageOf(error)}.`;
    }
  }

  /** Places it in a script whose source map names the file. */
  async placeInScript(script: Script): Promise<void> {
    const { home } = this;
    if (typeof home !== 'string') return;
    if (script.path === home) await this.#remove(IN_FILE);
    // Test runners load a file again and again, and it would run on while its breakpoint was being replaced.
    if (this.#hashes.get(script.url) === script.hash) return;
    this.#hashes.set(script.url, script.hash);
    await this.#remove(script.url);
    const generated = await script.toGenerated(home, this.position);
    if (!generated || this.defect) return;
    const condition = this.#condition && compileCondition(this.tag, this.wanted, await translatorAt(script, generated));
    await this.#place(script.url, `^${escapePattern(script.url)}$`, generated, condition);
  }

  /** Takes note of where V8 bound one of the placements. */
  resolve(inspectorId: string, location: Protocol.Debugger.Location): void {
    const script = this.#scripts.get(location.scriptId);
    if (inspectorId !== this.#placements.get(IN_FILE)) {
      const mapped = script?.toOriginal(positionOf(location));
      if (mapped?.original.path === this.home) this.actual = mapped;
    } else if (typeof this.home !== 'string' || !script?.map?.has(this.home)) {
      this.actual = positionOf(location);
    }
  }

  async remove(): Promise<void> {
    await Promise.all([...this.#placements.keys()].map((key) => this.#remove(key)));
  }

  async #place(key: string, pattern: string, { line, column }: Position, condition = this.#condition): Promise<void> {
    if (this.defect) return;
    const { breakpointId, locations } = await this.#inspector.send('Debugger.setBreakpointByUrl', {
      // V8 refuses a second breakpoint with the same pattern and position; an empty group makes ours unique.
      urlRegex: `${pattern}(?:${this.tag}){0}`,
      lineNumber: line,
      columnNumber: column,
      condition,
    });
    this.#placements.set(key, breakpointId);
    for (const location of locations) this.resolve(breakpointId, location);
  }

  async #remove(key: string): Promise<void> {
    const breakpointId = this.#placements.get(key);
    this.#placements.delete(key);
    if (breakpointId) await this.#inspector.send('Debugger.removeBreakpoint', { breakpointId });
  }
}
