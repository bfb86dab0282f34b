import { limits } from '#shared/limits.ts';
import type { TerminalEvent } from '#shared/terminal/messages.ts';
import type { PtyTerminal } from './terminal.ts';

/**
 * Sends one page the terminal that it watches. A page that draws too slowly holds nobody back: it is skipped, and
 * sent the whole screen once it has caught up.
 */
export class TerminalViewer {
  readonly #send: (event: TerminalEvent) => void;
  #terminal: PtyTerminal | undefined;
  #undrawn = 0;
  #skipped = false;

  constructor(send: (event: TerminalEvent) => void) {
    this.#send = send;
  }

  watch(terminal: PtyTerminal | undefined): void {
    this.#terminal?.screen.off('drawn', this.#onOutput).off('resized', this.#onResize);
    this.#terminal = terminal;
    terminal?.screen.on('drawn', this.#onOutput).on('resized', this.#onResize);
    this.#skipped = true;
    if (this.#undrawn <= limits.socketBacklogBytes) this.#sendScreen();
  }

  /** The page has drawn this much more of what it was sent. */
  drawn(characters: number): void {
    this.#undrawn = Math.max(0, this.#undrawn - characters);
    if (this.#skipped && this.#undrawn === 0) this.#sendScreen();
  }

  #sendScreen(): void {
    if (!this.#terminal) return;
    const { id, screen } = this.#terminal;
    const text = screen.picture;
    this.#skipped = false;
    this.#undrawn += text.length;
    this.#send({ type: 'screen', id, text, ...screen.size });
  }

  readonly #onOutput = (text: string): void => {
    this.#skipped ||= this.#undrawn > limits.socketBacklogBytes;
    if (this.#skipped || !this.#terminal) return;
    this.#undrawn += text.length;
    this.#send({ type: 'output', id: this.#terminal.id, text });
  };

  readonly #onResize = (): void => {
    if (this.#terminal) this.#send({ type: 'size', id: this.#terminal.id, ...this.#terminal.screen.size });
  };
}
