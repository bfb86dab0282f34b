/** Runs pieces of work one after another, in the order asked, whether or not they fail. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  take<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }

  /** Resolves when all that has been asked so far is over. */
  async over(): Promise<void> {
    await this.#last;
  }
}
