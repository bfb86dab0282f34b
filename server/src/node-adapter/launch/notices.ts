const LISTENING = /Debugger listening on (ws:\/\/\S+)\r?\n/;
const NOTICE =
  /(Debugger (listening|ending) on ws:\/\/\S+|For help, see: https:\/\/nodejs\.org\/\S+|Debugger attached\.|Waiting for the debugger to disconnect\.\.\.)\r?\n/g;
const OPENINGS = [
  'Debugger listening on ws://',
  'Debugger ending on ws://',
  'For help, see: https://nodejs.org/',
  'Debugger attached.',
  'Waiting for the debugger to disconnect...',
];
/** Longer than any notice. */
const NOTICE_CHARACTERS = 120;

function unfinishedNoticeAt(text: string): number {
  for (let at = Math.max(text.lastIndexOf('\n') + 1, text.length - NOTICE_CHARACTERS); at < text.length; at++) {
    const tail = text.slice(at);
    if (OPENINGS.some((opening) => opening.startsWith(tail) || tail.startsWith(opening))) return at;
  }
  return text.length;
}

/** Takes the inspector's own notices out of standard error, wherever the chunks are cut. */
export class NoticeFilter {
  /** The inspector's address, once it has been announced. */
  url: string | undefined;
  #held = '';

  /** Gives the program's own text. An ending that may begin a notice is held until the next call or `flush`. */
  push(chunk: string): string {
    const whole = this.#held + chunk;
    this.url ??= LISTENING.exec(whole)?.[1];
    const text = whole.replace(NOTICE, '');
    const cut = unfinishedNoticeAt(text);
    this.#held = text.slice(cut);
    return text.slice(0, cut);
  }

  flush(): string {
    const text = this.#held;
    this.#held = '';
    return text;
  }
}
