// A browser sends a gateway's or a hub's cookies to every port of its host, and so to a web app that is being debugged.
// Their values are marked, so that any of them can be kept out of what a run shows to viewers and recordings.
import { MASK } from '#shared/recording/masking.ts';

const MARK = 'stillpoint_key_';
/** Of 256 bits, in base64url. */
const CHARACTERS = 43;
const ANY_PART = new RegExp(`${MARK}[\\w-]{1,${CHARACTERS}}`, 'g');
/** One that the end of a JSON string cuts short may go on in the next piece of output, and is left to `KeyFilter`. */
const IN_MESSAGE = new RegExp(`${MARK}(?:[\\w-]{${CHARACTERS}}|[\\w-]+(?![\\w"-]))`, 'g');

export function asKey(secret: string): string {
  return MARK + secret;
}

/** For an adapter's message, as JSON. */
export function withoutKeys(message: string): string {
  return message.includes(MARK) ? message.replace(IN_MESSAGE, MASK) : message;
}

/** For output, which comes in pieces that may end anywhere. */
export class KeyFilter {
  /** By stream: the end of what it last had. */
  readonly #ends = new Map<string, string>();

  pass(stream: string, text: string): string {
    const before = this.#ends.get(stream) ?? '';
    const both = before + text;
    const end = both.slice(-(MARK.length + CHARACTERS));
    if (end.endsWith('\n')) this.#ends.delete(stream);
    else this.#ends.set(stream, end);
    let [shown, done] = ['', before.length];
    for (const { 0: key, index } of both.matchAll(ANY_PART)) {
      if (index + key.length <= done) continue;
      shown += both.slice(done, Math.max(done, index)) + MASK;
      done = index + key.length;
    }
    return shown + both.slice(done);
  }
}
