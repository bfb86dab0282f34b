import { Failure } from '#shared/errors.ts';
import type { Channel, OwnRequest, Passage, TrafficUpdate } from '#shared/inspector.ts';
import { limits } from '#shared/limits.ts';

/** Enough for the fields that follow a payload. */
const END_CHARACTERS = 200;

export interface Source extends Pick<Channel, 'protocol' | 'name' | 'detail'> {
  /** Sends the user's own request, and resolves once it has gone. Its answer must be noted, and go to no one else. */
  send(request: OwnRequest): unknown;
}

export interface Tap {
  /** Call it with every message between the gateway and the process, and with what that prints to standard error. */
  note(direction: Passage['direction'], text: string): void;
  end(): void;
}

/**
 * The latest messages of every server and adapter. It keeps the text that was there anyway and parses nothing, so that
 * it costs next to nothing with no inspector open, and one that opens late still sees how things began.
 */
export class Traffic {
  readonly #channels = new Map<number, { channel: Channel; source: Source | undefined; last: number }>();
  readonly #listeners = new Set<() => void>();
  /** A ring, in which a passage's place is given by its id. */
  readonly #ring: (Passage | undefined)[] = [];
  #oldest = 1;
  #next = 1;
  #characters = 0;
  #lastChannel = 0;

  tap(source: Source): Tap {
    const { protocol, name, detail } = source;
    const channel: Channel = { id: ++this.#lastChannel, protocol, name, detail, ended: false };
    const kept = { channel, source: source as Source | undefined, last: 0 };
    this.#forgetEnded();
    this.#channels.set(channel.id, kept);
    return {
      note: (direction, text) => {
        kept.last = this.#next;
        this.#add(channel.id, direction, text);
      },
      end: () => {
        channel.ended = true;
        kept.source = undefined;
        this.#tell();
      },
    };
  }

  /** Up to about `characters` of what came after the passage with this id. */
  since(id: number, characters: number): TrafficUpdate {
    const passages: Passage[] = [];
    for (let at = Math.max(id + 1, this.#oldest), left = characters; at < this.#next && left > 0; at++) {
      const passage = this.#ring[at % limits.inspectorMessages];
      if (passage) passages.push(passage);
      left -= passage?.text.length ?? 0;
    }
    this.#forgetEnded();
    const channels = [...this.#channels.values()].map(({ channel }) => channel);
    const more = (passages.at(-1)?.id ?? this.#next) < this.#next - 1;
    return { channels, passages, oldest: this.#oldest, ...(more && { more }) };
  }

  /** Calls back whenever there is more to read. Gives the function that ends that. */
  listen(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  async send(request: OwnRequest): Promise<void> {
    const source = this.#channels.get(request.channel)?.source;
    if (!source) throw new Failure('wrong-state', 'That server or adapter has ended.');
    await source.send(request);
  }

  clear(): void {
    while (this.#oldest < this.#next) this.#drop();
    this.#tell();
  }

  #add(channel: number, direction: Passage['direction'], text: string): void {
    const passage: Passage = {
      id: this.#next,
      channel,
      time: performance.timeOrigin + performance.now(),
      direction,
      text,
    };
    if (text.length > limits.inspectorMessageCharacters) {
      // Copied, since a slice would keep the whole of its string alive.
      passage.text = Buffer.from(text.slice(0, limits.inspectorMessageCharacters)).toString();
      passage.length = text.length;
      passage.end = Buffer.from(text.slice(-END_CHARACTERS)).toString();
    }
    this.#characters += passage.text.length;
    while (this.#next - this.#oldest >= limits.inspectorMessages || this.#characters > limits.inspectorCharacters)
      this.#drop();
    this.#ring[this.#next++ % limits.inspectorMessages] = passage;
    this.#tell();
  }

  #drop(): void {
    const at = this.#oldest++ % limits.inspectorMessages;
    this.#characters -= this.#ring[at]?.text.length ?? 0;
    this.#ring[at] = undefined;
  }

  #forgetEnded(): void {
    for (const [id, { channel, last }] of this.#channels)
      if (channel.ended && last < this.#oldest) this.#channels.delete(id);
  }

  #tell(): void {
    for (const listener of this.#listeners) listener();
  }
}
