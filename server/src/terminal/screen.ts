import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import type { SerializeAddon } from '@xterm/addon-serialize';
import type { Terminal as Emulator } from '@xterm/headless';
import { limits } from '#shared/limits.ts';
import type { Size } from '../process/pty.ts';

/** Little enough that Ctrl+C ends a flood at once. */
const BACKLOG_CHARACTERS = 128 * 1024;
/** Modes that the serializer leaves out: whether the cursor shows, and how mouse reports are encoded. */
const OTHER_MODES = [25, 1006];

interface Events {
  /** Output that is now part of `picture`. */
  drawn: [text: string];
  resized: [];
  /** The answer to a program's question, such as where the cursor is. */
  reply: [text: string];
  /** Whether output comes faster than it is drawn. */
  behind: [behind: boolean];
}

/** Loaded on demand, so that the gateway starts without them. */
export function loadEmulator(): { Terminal: typeof Emulator; SerializeAddon: typeof SerializeAddon } {
  const load = createRequire(import.meta.url);
  return { Terminal: load('@xterm/headless').Terminal, SerializeAddon: load('@xterm/addon-serialize').SerializeAddon };
}

/** What a terminal shows, kept here so that any page can be given it at any time. */
export class Screen extends EventEmitter<Events> {
  readonly #emulator: Emulator;
  readonly #serializer: SerializeAddon;
  readonly #modes = new Map<number, string>();
  #backlog = 0;

  constructor(size: Size) {
    super();
    this.setMaxListeners(0);
    const { Terminal, SerializeAddon } = loadEmulator();
    const options = { scrollback: limits.terminalLines, allowProposedApi: true, logLevel: 'off' } as const;
    this.#emulator = new Terminal({ ...size, ...options });
    this.#serializer = new SerializeAddon();
    this.#emulator.loadAddon(this.#serializer);
    this.#emulator.onData((text) => this.emit('reply', text));
    for (const final of ['h', 'l']) {
      this.#emulator.parser.registerCsiHandler({ prefix: '?', final }, (modes) => {
        for (const mode of OTHER_MODES) if (modes.includes(mode)) this.#modes.set(mode, `\x1b[?${mode}${final}`);
        return false;
      });
    }
  }

  get size(): Size {
    return { cols: this.#emulator.cols, rows: this.#emulator.rows };
  }

  /** Output that draws the screen, with so many lines of its scrollback, on an empty terminal of the same size. */
  picture(scrollback: number): string {
    return this.#serializer.serialize({ scrollback }) + [...this.#modes.values()].join('');
  }

  /** The text to the left of the cursor. */
  get openLine(): string {
    const buffer = this.#emulator.buffer.active;
    return buffer.getLine(buffer.baseY + buffer.cursorY)?.translateToString(false, 0, buffer.cursorX) ?? '';
  }

  write(text: string): void {
    this.#backlog += text.length;
    if (this.#backlog > BACKLOG_CHARACTERS) this.emit('behind', true);
    this.#emulator.write(text, () => {
      this.#backlog -= text.length;
      this.emit('drawn', text);
      if (this.#backlog === 0) this.emit('behind', false);
    });
  }

  resize({ cols, rows }: Size): void {
    this.#emulator.resize(cols, rows);
    this.emit('resized');
  }
}
