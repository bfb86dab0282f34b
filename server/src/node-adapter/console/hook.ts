/** What the program tells us of a call of `console`, just before the text goes to its stream as usual. */
export interface Note {
  /** Exactly what is written. It is empty for the end of a group. */
  text: string;
  category: 'stdout' | 'stderr';
  group?: 'start' | 'startCollapsed' | 'end' | undefined;
  /** The number under which the logged objects are kept. */
  id?: number | undefined;
  place?: { url: string; line: number; column: number } | undefined;
}

type Method = (...args: unknown[]) => unknown;
type Stream = { write: Method };

/**
 * Runs in the program, so it uses nothing from outside itself. It changes no byte of the output. `most` is how many
 * calls' objects are kept, and how many calls are noted in a burst; beyond that, a call costs only a look at the clock.
 */
export function hookConsole(send: (note: string) => void, kept: Map<number, unknown[]>, most: number): void {
  const NOTES_PER_SECOND = 200;
  const LONGEST_TEXT = 32_000;
  const { stringify } = JSON;
  const { uptime } = process;
  const { captureStackTrace } = Error;
  const target = console as unknown as Record<string, Method | undefined> & Record<'_stdout' | '_stderr', Stream>;
  /** For each open group, whether its start was noted. */
  const groups: boolean[] = [];
  let [lastId, credit, creditTime, busy] = [0, most, uptime(), false];

  const isObject = (value: unknown): boolean => typeof value === 'function' || (typeof value === 'object' && !!value);

  function affordable(): boolean {
    const now = uptime();
    credit = Math.min(most, credit + (now - creditTime) * NOTES_PER_SECOND);
    creditTime = now;
    return credit >= 1 && credit-- > 0;
  }

  /** Gives a property another value, and a way to put back what was there. */
  function swap(owner: object, key: string, value: unknown): () => void {
    const before = Object.getOwnPropertyDescriptor(owner, key);
    Reflect.defineProperty(owner, key, { value, configurable: true, writable: true });
    return () => void (before ? Reflect.defineProperty(owner, key, before) : Reflect.deleteProperty(owner, key));
  }

  function caller(): Note['place'] {
    const undo = [
      swap(Error, 'prepareStackTrace', (_: unknown, all: unknown) => all),
      swap(Error, 'stackTraceLimit', 5),
    ];
    const trace: { stack?: NodeJS.CallSite[] } = {};
    captureStackTrace(trace);
    const sites = Array.isArray(trace.stack) ? trace.stack : [];
    for (const restore of undo) restore();
    for (const site of sites) {
      const url = site.getScriptNameOrSourceURL();
      if (!url || url.startsWith('node:')) continue;
      return { url, line: (site.getLineNumber() ?? 1) - 1, column: (site.getColumnNumber() ?? 1) - 1 };
    }
    return undefined;
  }

  /** Has Node print as it always does, and sees the text on its way. Tells whether there was any to note. */
  function noting(print: () => unknown, note: Omit<Note, 'text'>, objects: unknown[]): boolean {
    const stream = target[`_${note.category}`];
    let noted = false;
    const restore = swap(stream, 'write', (text: unknown, ...rest: unknown[]) => {
      restore();
      noted = typeof text === 'string' && text.length <= LONGEST_TEXT;
      const id = noted && objects.length > 0 ? ++lastId : undefined;
      if (id) kept.set(id, objects).delete(id - most);
      if (noted) send(stringify({ ...note, text, id }));
      return stream.write(text, ...rest);
    });
    busy = true;
    try {
      print();
    } finally {
      busy = false;
      restore();
    }
    return noted;
  }

  function wrap(name: string, around: (print: () => unknown, args: unknown[]) => void): void {
    const method = target[name];
    // A proxy keeps the method's name and text.
    if (!method) return;
    target[name] = new Proxy(method, {
      apply(original, self, args) {
        const print = (): unknown => Reflect.apply(original, self, args);
        return busy ? print() : void around(print, args);
      },
    });
  }

  for (const name of ['log', 'info', 'debug', 'dir', 'table', 'warn', 'error']) {
    const category = name === 'warn' || name === 'error' ? 'stderr' : 'stdout';
    wrap(name, (print, args) => {
      if (!(groups.length > 0 || args.some(isObject)) || !affordable()) return void print();
      const objects = (name === 'dir' || name === 'table' ? args.slice(0, 1) : args).filter(isObject);
      noting(print, { category, place: caller() }, objects);
    });
  }
  for (const [name, group] of [
    ['group', 'start'],
    ['groupCollapsed', 'startCollapsed'],
  ] as const) {
    wrap(name, (print) => {
      groups.push(affordable() ? noting(print, { category: 'stdout', group, place: caller() }, []) : !!print());
    });
  }
  wrap('groupEnd', (print) => {
    print();
    if (groups.pop()) send(stringify({ category: 'stdout', group: 'end', text: '' }));
  });
}
