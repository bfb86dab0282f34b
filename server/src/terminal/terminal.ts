import type { TerminalInfo } from '#shared/terminal/messages.ts';
import { type Command, describeExit, type Exit } from '../process/child.ts';
import { type PtyChild, type Size, startOnPty } from '../process/pty.ts';
import { Screen } from './screen.ts';

/** Whoever opens a terminal listens within moments, or never. */
const EARLY_CHARACTERS = 1024 * 1024;

/** Passes output on, and keeps the start of it for listeners that come late. */
class OutputFeed {
  readonly #listeners: ((text: string) => void)[] = [];
  #early = '';

  push(text: string): void {
    if (this.#listeners.length === 0 && this.#early.length < EARLY_CHARACTERS) this.#early += text;
    for (const listener of this.#listeners) listener(text);
  }

  listen(listener: (text: string) => void): void {
    this.#listeners.push(listener);
    if (this.#early) listener(this.#early);
  }
}

/** A process on a pseudo-terminal, with the screen that pages show of it. */
export class PtyTerminal {
  readonly id: number;
  readonly title: string;
  readonly pid: number;
  readonly screen: Screen;
  /** Resolves when the process and its family are gone and all output has been passed on. */
  readonly exited: Promise<Exit>;
  typedInto = false;
  readonly #child: PtyChild;
  readonly #feed: OutputFeed;
  #ended: string | undefined;
  #stopped = false;

  static async start(info: TerminalInfo, command: Command, size: Size): Promise<PtyTerminal> {
    const feed = new OutputFeed();
    let screen: Screen | undefined;
    const child = await startOnPty(command, size, (text) => {
      screen?.write(text);
      feed.push(text);
    });
    // After the start, so that the emulator loads while the program does. Output needs a turn of the event loop.
    screen = new Screen(size);
    return new PtyTerminal(info, child, screen, feed);
  }

  private constructor({ id, title }: TerminalInfo, child: PtyChild, screen: Screen, feed: OutputFeed) {
    this.id = id;
    this.title = title;
    this.pid = child.pid;
    this.screen = screen;
    this.#child = child;
    this.#feed = feed;
    screen.on('behind', (behind) => child.hold(behind));
    screen.on('reply', (text) => {
      try {
        child.write(text);
      } catch {
        // The program asks without ever reading.
      }
    });
    this.exited = child.exited.then((exit) => {
      // A debugger's launcher may outlast its program, and how we then ended it says nothing of the program.
      this.#ended = this.#stopped ? 'has ended' : describeExit(exit);
      return exit;
    });
  }

  get info(): TerminalInfo {
    return { id: this.id, title: this.title, ended: this.#ended };
  }

  /** The listener is first given what was printed before anyone listened. */
  onOutput(listener: (text: string) => void): void {
    this.#feed.listen(listener);
  }

  /** Has the listeners given all that has been printed so far. */
  drain(): void {
    this.#child.drain();
  }

  type(text: string): void {
    this.typedInto = true;
    this.#child.write(text);
  }

  resize(size: Size): void {
    const { cols, rows } = this.screen.size;
    if (size.cols === cols && size.rows === rows) return;
    this.#child.resize(size);
    this.screen.resize(size);
  }

  /** Ends the process and its family. The screen stays until the user closes it. */
  stop(): Promise<Exit> {
    this.#stopped = true;
    return this.#child.stop().then(() => this.exited);
  }

  hangUp(): Promise<Exit> {
    return this.#child.hangUp();
  }
}
