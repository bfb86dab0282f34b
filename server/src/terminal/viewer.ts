import { limits } from '#shared/limits.ts';
import type { TerminalEvent } from '#shared/terminal/messages.ts';
import type { PtyTerminal } from './terminal.ts';

/** After a message, output is gathered for this long. A program's thousands of small writes would swamp a page. */
const GATHER_MS = 8;
/** A flood is over when a time this long brings no more than this. */
const CALM = { ms: 1000, characters: 64 * 1024 };

/**
 * Sends one page the terminal that it watches. A page that draws too slowly holds nobody back: it is skipped, and
 * sent the screen once it has caught up. If it asked for `brief`, the scrollback follows when the flood is
 * over, since it takes each side a fifth of a second in which neither hears Pause.
 */
export class TerminalViewer {
  readonly #send: (event: TerminalEvent) => void;
  #terminal: PtyTerminal | undefined;
  #undrawn = 0;
  #skipped = false;
  #brief = false;
  #gathered = '';
  #gathering: NodeJS.Timeout | undefined;
  /** Set while the page lacks the scrollback. */
  #calming: NodeJS.Timeout | undefined;
  #printed = 0;

  constructor(send: (event: TerminalEvent) => void) {
    this.#send = send;
  }

  watch(terminal: PtyTerminal | undefined, brief = false): void {
    this.flush();
    this.#brief = brief;
    this.#terminal?.screen.off('drawn', this.#onOutput).off('resized', this.#onResize);
    this.#terminal = terminal;
    terminal?.screen.on('drawn', this.#onOutput).on('resized', this.#onResize);
    clearTimeout(this.#calming);
    this.#skipped = true;
    if (this.#undrawn <= limits.socketBacklogBytes) this.#sendScreen(limits.terminalLines);
  }

  /** The page has drawn this much more of what it was sent. */
  drawn(characters: number): void {
    this.#undrawn = Math.max(0, this.#undrawn - characters);
    if (!this.#skipped || this.#undrawn > 0 || !this.#terminal) return;
    this.#sendScreen(this.#brief ? 0 : limits.terminalLines);
    if (this.#brief) this.#awaitCalm();
  }

  /** Sends the output that has been gathered, so that nothing overtakes it. */
  flush(): void {
    clearTimeout(this.#gathering);
    this.#gathering = undefined;
    if (!this.#gathered || !this.#terminal) return;
    this.#send({ type: 'output', id: this.#terminal.id, text: this.#gathered });
    this.#gathered = '';
    this.#gathering = setTimeout(() => this.flush(), GATHER_MS);
  }

  #awaitCalm(): void {
    clearTimeout(this.#calming);
    this.#printed = 0;
    this.#calming = setTimeout(() => {
      if (this.#printed > CALM.characters) this.#awaitCalm();
      else if (!this.#skipped) this.#sendScreen(limits.terminalLines);
    }, CALM.ms);
  }

  #sendScreen(scrollback: number): void {
    this.flush();
    if (!this.#terminal) return;
    const { id, screen } = this.#terminal;
    const text = screen.picture(scrollback);
    this.#skipped = false;
    this.#undrawn += text.length;
    this.#send({ type: 'screen', id, text, ...screen.size });
  }

  readonly #onOutput = (text: string): void => {
    this.#printed += text.length;
    this.#skipped ||= this.#undrawn > limits.socketBacklogBytes;
    if (this.#skipped || !this.#terminal) return;
    this.#undrawn += text.length;
    this.#gathered += text;
    if (!this.#gathering) this.flush();
  };

  readonly #onResize = (): void => {
    this.flush();
    if (this.#terminal) this.#send({ type: 'size', id: this.#terminal.id, ...this.#terminal.screen.size });
  };
}
