/** After each piece of work it rests this many times as long. */
const REST = 4;

/** Runs viewers' work one piece at a time, in at most a fifth of the gateway's time however many of them ask. */
export class Pacer {
  readonly #waiting: (() => void)[] = [];
  #busy = false;

  readonly schedule = (work: () => void): void => {
    this.#waiting.push(work);
    if (!this.#busy) setImmediate(this.#next);
    this.#busy = true;
  };

  readonly #next = (): void => {
    const work = this.#waiting.shift();
    this.#busy = work !== undefined;
    if (!work) return;
    const began = performance.now();
    work();
    setTimeout(this.#next, REST * (performance.now() - began)).unref();
  };
}
