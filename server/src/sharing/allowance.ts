/** Lets something happen `perSecond` times a second, and in bursts of a few seconds' worth. */
export class Allowance {
  readonly #perSecond: number;
  readonly #most: number;
  #left: number;
  #at = performance.now();

  constructor(perSecond: number, burstSeconds = 5) {
    this.#perSecond = perSecond;
    this.#most = this.#left = perSecond * burstSeconds;
  }

  /** Tells whether there was enough left. With `earning` off, the time since the last call adds nothing. */
  spend(amount = 1, earning = true): boolean {
    const now = performance.now();
    if (earning) this.#left = Math.min(this.#most, this.#left + ((now - this.#at) / 1000) * this.#perSecond);
    this.#at = now;
    if (amount > this.#left) return false;
    this.#left -= amount;
    return true;
  }
}
