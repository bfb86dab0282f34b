import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { within } from '../../process/deadline.ts';
import type { Client } from '../client.ts';
import type { Inspector } from '../inspector/inspector.ts';

type Output = Dap.OutputEvent['body'];

/** A program that is blocked, as in `execSync`, can't answer, and what it has printed must still be shown. */
const ANSWER_MS = 250;
/** The text of a note never comes if the program has redirected its own stream. */
const NOTE_LIFE_MS = 2000;

/** Past this much unsent text the program is held back, or every answer would wait behind its flood. */
const BACKLOG_CHARACTERS = 256 * 1024;

const outputs = new WeakMap<Client, ProgramOutput>();

/**
 * The output of a program on pipes. Its text is the only thing shown, so each line comes once and in order; the
 * program's notes only add objects, groups and places to it. A note is sent before its text is written but travels
 * another way, so text waits until the inspector has answered a question, and with it has sent all earlier notes.
 */
export class ProgramOutput {
  readonly #client: Client;
  #inspector: Inspector | undefined;
  readonly #held: Output[] = [];
  #notes: { event: Output; expires: number }[] = [];
  #releasing: Promise<void> | undefined;
  /** Characters printed since the client was last known to have them all. */
  #backlog = 0;
  #openGroups = 0;

  static of(client: Client): ProgramOutput {
    const output = outputs.get(client) ?? new ProgramOutput(client);
    outputs.set(client, output);
    return output;
  }

  static existing(client: Client): ProgramOutput | undefined {
    return outputs.get(client);
  }

  private constructor(client: Client) {
    this.#client = client;
    client.beforeHalt = () => this.flush();
  }

  follow(inspector: Inspector): void {
    this.#inspector = inspector;
    inspector.on('close', () => {
      if (this.#inspector === inspector) this.#inspector = undefined;
      this.flush();
    });
  }

  readonly print = (category: 'stdout' | 'stderr', output: string): Promise<void> | undefined => {
    this.#held.push({ category, output });
    if (!this.#inspector || this.#inspector.pausing) this.flush();
    else this.#releasing ??= this.#release();
    this.#backlog += output.length;
    return this.#backlog > BACKLOG_CHARACTERS ? this.#catchUp() : undefined;
  };

  expect(event: Output): void {
    const now = performance.now();
    if ((this.#notes[0]?.expires ?? now) < now && this.#held.length === 0) {
      this.#notes = this.#notes.filter((note) => note.expires > now || note.event.group === 'end');
    }
    this.#notes.push({ event, expires: now + NOTE_LIFE_MS });
    this.#endGroups();
  }

  /** Shows the first `count` pieces of held text. */
  flush(count = this.#held.length): void {
    const pieces: Output[] = [];
    for (const piece of this.#held.splice(0, count)) {
      const last = pieces.at(-1);
      if (last && last.category === piece.category) last.output += piece.output;
      else pieces.push(piece);
    }
    for (const piece of pieces) this.#show(piece);
  }

  async #catchUp(): Promise<void> {
    await this.#releasing;
    await this.#client.drained();
    this.#backlog = 0;
  }

  async #release(): Promise<void> {
    while (this.#inspector?.pausing === false && this.#held.length > 0) {
      const asked = new Set(this.#held);
      await within(
        ANSWER_MS,
        this.#inspector.send('Runtime.getIsolateId').catch(() => {}),
      );
      this.flush(this.#held.filter((piece) => asked.has(piece)).length);
    }
    this.#releasing = undefined;
    this.flush();
  }

  #show({ category, output }: Output): void {
    const tell = (text: string): void => void (text && this.#client.tell('output', { category, output: text }));
    let shown = 0;
    for (const note of this.#notes.filter(({ event }) => event.category === category && event.output)) {
      const { event } = note;
      let at = output.indexOf(event.output, shown);
      while (at > shown && output[at - 1] !== '\n') at = output.indexOf(event.output, at + 1);
      if (at < 0) continue;
      // Earlier notes of this stream have missed their text.
      const earlier = this.#notes.splice(0, this.#notes.indexOf(note) + 1);
      this.#notes.unshift(...earlier.filter((it) => it.event.category !== category));
      for (const missed of earlier) if (missed.event.group === 'end') this.#endGroup(missed.event);
      tell(output.slice(shown, at));
      this.#client.tell('output', event);
      if (event.group) this.#openGroups++;
      shown = at + event.output.length;
      this.#endGroups();
    }
    tell(output.slice(shown));
  }

  /** The end of a group has no text, so it follows the note before it. */
  #endGroups(): void {
    for (let first = this.#notes[0]; first?.event.group === 'end'; first = this.#notes[0]) {
      this.#notes.shift();
      this.#endGroup(first.event);
    }
  }

  #endGroup(event: Output): void {
    if (this.#openGroups === 0) return;
    this.#openGroups--;
    this.#client.tell('output', event);
  }
}
